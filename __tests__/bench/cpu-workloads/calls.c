/* Many small functions and recursion: eight queens, a search tree, and a sort that compares through a pointer. */
#define APART __attribute__((noinline)) static

static unsigned seed = 7;
APART unsigned roll(void) {
  seed ^= seed << 13;
  seed ^= seed >> 17;
  return seed ^= seed << 5;
}

static int column[8];
APART int distance(int a, int b) { return a < b ? b - a : a - b; }
APART int attacked(int row, int x) {
  for (int r = 0; r < row; r++)
    if (column[r] == x || distance(column[r], x) == row - r) return 1;
  return 0;
}
APART unsigned queens(int row) {
  unsigned ways = row == 7;
  for (int x = 0; row < 7 && x < 7; x++)
    if (!attacked(row, x)) column[row] = x, ways += queens(row + 1);
  return ways;
}

typedef struct Tree { unsigned key; struct Tree *left, *right; } Tree;
static Tree trees[1000];
APART Tree *insert(Tree *tree, Tree *leaf) {
  if (!tree) return leaf;
  if (leaf->key < tree->key) tree->left = insert(tree->left, leaf);
  else tree->right = insert(tree->right, leaf);
  return tree;
}
APART unsigned fold(Tree *tree) { return tree ? fold(tree->left) * 3 + tree->key + fold(tree->right) : 1; }
APART unsigned grow(void) {
  Tree *root = 0;
  for (int i = 0; i < 1000; i++) trees[i] = (Tree){roll(), 0, 0}, root = insert(root, &trees[i]);
  return fold(root);
}

static unsigned items[1000];
APART int rising(unsigned a, unsigned b) { return a < b; }
APART int falling(unsigned a, unsigned b) { return a > b; }
APART void swap(unsigned *a, unsigned *b) { unsigned old = *a; *a = *b; *b = old; }
APART unsigned shell_sort(int (*before)(unsigned, unsigned)) {
  for (int i = 0; i < 1000; i++) items[i] = roll();
  for (int gap = 364; gap; gap /= 3)
    for (int i = gap; i < 1000; i++)
      for (int j = i; j >= gap && before(items[j], items[j - gap]); j -= gap) swap(&items[j], &items[j - gap]);
  return items[333];
}

unsigned work(int rounds) {
  unsigned sum = 0;
  while (rounds--) sum = sum * 33 + queens(0) + grow() + shell_sort(rounds & 1 ? rising : falling);
  return sum;
}
