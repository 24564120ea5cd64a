/* More code than one region holds: a hash, a compressor, a hash table, an expression parser, a heap and a maze. */
#define APART __attribute__((noinline)) static

static unsigned seed = 1;
static unsigned roll(unsigned limit) { return ((seed = seed * 1103515245 + 12345) >> 12) % limit; }
static unsigned turn(unsigned word, int by) { return word >> by | word << (32 - by); }

static char text[4096];
APART char *write_term(char *end, int depth) {
  if (depth == 0 || roll(5) == 0) {
    for (int letters = 1 + roll(2); letters; letters--) *end++ = 'a' + roll(12);
    return end;
  }
  *end++ = '(';
  end = write_term(end, depth - 1);
  *end++ = "+-*/&|<^"[roll(8)];
  end = write_term(end, depth - 1);
  *end++ = ')';
  return end;
}

static struct Entry { char name[4]; int value; } entries[256];
APART int same(const char *a, const char *b) {
  while (*a && *a == *b) a++, b++;
  return *a == *b;
}
APART int *look_up(const char *name) {
  unsigned hash = 5381;
  for (const char *letter = name; *letter; letter++) hash = hash * 33 ^ *letter;
  while (entries[hash & 255].name[0] && !same(entries[hash & 255].name, name)) hash++;
  struct Entry *entry = &entries[hash & 255];
  for (int i = 0; (entry->name[i] = name[i]); i++) {}
  return &entry->value;
}

static const char *next;
APART int apply(char operator, int a, int b) {
  switch (operator) {
    case '+': return (unsigned)a + b;
    case '-': return (unsigned)a - b;
    case '*': return (unsigned)a * b;
    case '/': return b > 0 ? a / b : a;
    case '&': return a & b;
    case '|': return a | b;
    case '<': return a < b;
    default: return a ^ b;
  }
}
APART int evaluate(void) {
  if (*next != '(') {
    char name[4], *end = name;
    while (*next >= 'a' && *next <= 'z') *end++ = *next++;
    *end = 0;
    return ++*look_up(name);
  }
  next++;
  int a = evaluate();
  char operator = *next++;
  int b = evaluate();
  next++;
  return apply(operator, a, b);
}

static unsigned char packed[6000];
static unsigned bits_used;
APART void put_bits(unsigned value, int count) {
  for (; count--; bits_used++) packed[bits_used / 8] = packed[bits_used / 8] << 1 | (value >> count & 1);
}
APART int match_length(const char *a, const char *b) {
  int length = 0;
  while (length < 15 && a[length] && a[length] == b[length]) length++;
  return length;
}
APART void compress(void) {
  short last_seen[256] = {0};
  bits_used = 0;
  for (int i = 1; text[i];) {
    short *seen = &last_seen[(text[i] * 7 + text[i + 1]) & 255];
    int length = match_length(text + i, text + *seen);
    if (length > 2) put_bits(1, 1), put_bits(i - *seen, 12), put_bits(length, 4);
    else put_bits(text[i], 8), length = 1;
    *seen = i, i += length;
  }
}

APART void digest(unsigned state[8], const unsigned char *block) {
  unsigned w[64], a = state[0], b = state[1], c = state[2], d = state[3], e = state[4], f = state[5];
  for (int i = 0; i < 16; i++, block += 4) w[i] = (unsigned)block[0] << 24 | block[1] << 16 | block[2] << 8 | block[3];
  for (int i = 16; i < 64; i++)
    w[i] = w[i - 16] + w[i - 7] + (turn(w[i - 15], 7) ^ w[i - 15] >> 3) + (turn(w[i - 2], 17) ^ w[i - 2] >> 10);
  for (int i = 0; i < 64; i++) {
    unsigned first = f + (turn(d, 6) ^ turn(d, 11) ^ turn(d, 25)) + ((d & e) ^ (~d & f)) + w[i];
    unsigned second = (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    f = e, e = d, d = c + first, c = b, b = a, a = first + second;
  }
  state[0] += a, state[1] += b, state[2] += c, state[3] += d, state[4] += e, state[5] += f;
}

typedef struct { short cost, cell; } Route;
static Route heap[2048];
static int heap_size;
APART void add_route(Route route) {
  int i = heap_size++;
  for (; i && heap[(i - 1) / 2].cost > route.cost; i = (i - 1) / 2) heap[i] = heap[(i - 1) / 2];
  heap[i] = route;
}
APART Route best_route(void) {
  Route best = heap[0], last = heap[--heap_size];
  int i = 0;
  for (int child; (child = 2 * i + 1) < heap_size; heap[i] = heap[child], i = child) {
    child += child + 1 < heap_size && heap[child + 1].cost < heap[child].cost;
    if (heap[child].cost >= last.cost) break;
  }
  heap[i] = last;
  return best;
}
APART unsigned cross_maze(void) {
  static const int moves[] = {1, -1, 32, -32};
  static char tolls[1024];
  for (int cell = 0; cell < 1024; cell++) tolls[cell] = 1 + roll(9);
  Route route = {0, 0};
  for (add_route(route); heap_size;) {
    route = best_route();
    for (int i = 0; i < 4; i++) {
      int cell = (route.cell + moves[i]) & 1023;
      if (tolls[cell]) add_route((Route){route.cost + tolls[cell], cell}), tolls[cell] = 0;
    }
  }
  return route.cost;
}

unsigned work(int rounds) {
  unsigned state[8] = {0};
  while (rounds--) {
    for (int i = 0; i < 3; i++) {
      *write_term(text, 9) = 0;
      next = text;
      state[i] += evaluate();
      compress();
      for (unsigned block = 0; block < bits_used / 8; block += 64) digest(state, packed + block);
    }
    state[0] += cross_maze();
  }
  return state[0] ^ state[5];
}
