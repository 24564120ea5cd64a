/* Loops over arrays: the game of life, a matrix product, an edit distance, and a stack machine's switch. */
#define APART __attribute__((noinline)) static

static char board[2][26][82];
APART unsigned life(int now) {
  unsigned alive = 0;
  board[now][12][40] = board[now][12][41] = board[now][13][39] = board[now][13][40] = board[now][14][40] = 1;
  for (int y = 1; y < 25; y++)
    for (int x = 1; x < 81; x++) {
      int near = 0;
      for (int dy = -1; dy < 2; dy++)
        for (int dx = -1; dx < 2; dx++) near += board[now][y + dy][x + dx];
      alive += board[!now][y][x] = near == 3 || (near == 4 && board[now][y][x]);
    }
  return alive;
}

static unsigned left[40][40], right[40][40];
APART unsigned product(unsigned seed) {
  for (int i = 0; i < 40; i++)
    for (int j = 0; j < 40; j++) left[i][j] = seed % (i + j + 1), right[i][j] = seed + i * j;
  for (int i = 0; i < 40; i++)
    for (int j = 0; j < 40; j++) {
      unsigned cell = 0;
      for (int k = 0; k < 40; k++) cell += left[i][k] * right[k][j];
      seed = (seed << 1 | seed >> 31) ^ cell;
    }
  return seed;
}

static short cost[2][161];
APART unsigned edit_distance(const char *a, const char *b) {
  for (int j = 0; j <= 160; j++) cost[0][j] = j;
  for (int i = 1; i <= 160; i++) {
    short *row = cost[i & 1], *above = cost[!(i & 1)];
    row[0] = i;
    for (int j = 1; j <= 160; j++) {
      int best = above[j - 1] + (a[i] != b[j]);
      if (above[j] < best) best = above[j] + 1;
      row[j] = row[j - 1] < best ? row[j - 1] + 1 : best;
    }
  }
  return cost[0][160];
}

APART unsigned interpret(unsigned seed) {
  static const char program[] = "d3*+d5>^1+d7<^d9*s-";
  unsigned stack[8] = {seed}, *top = stack;
  for (int i = 0; i < 1000; i++)
    for (const char *op = program; *op; op++) switch (*op) {
        case 'd': top[1] = top[0], top++; break;
        case 's': seed = top[0], top[0] = top[-1], top[-1] = seed; break;
        case '+': top--, top[0] += top[1]; break;
        case '-': top--, top[0] -= top[1]; break;
        case '*': top--, top[0] *= top[1]; break;
        case '^': top--, top[0] ^= top[1]; break;
        case '<': top--, top[0] <<= top[1]; break;
        case '>': top--, top[0] >>= top[1]; break;
        default: *++top = *op - '0';
      }
  return *top;
}

unsigned work(int rounds) {
  unsigned sum = 1;
  while (rounds--) {
    sum += life(rounds & 1);
    sum += product(sum);
    sum += edit_distance((char *)left, (char *)right);
    sum += interpret(sum);
  }
  return sum;
}
