/* Text and blocks of bytes: the string instructions, long and short, and the loops of a small libc. */
#define APART __attribute__((noinline)) static

static char text[8192], copy[8192];
typedef struct { unsigned fields[24]; } Record;
static Record records[64];

APART void move(void *to, const void *from, unsigned count) {
  asm volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(count) : : "memory");
}
APART void fill(void *to, unsigned word, unsigned count) {
  asm volatile("rep stosl" : "+D"(to), "+c"(count) : "a"(word) : "memory");
}
APART unsigned length(const char *string) {
  unsigned left = -1;
  asm volatile("repnz scasb" : "+D"(string), "+c"(left) : "a"(0) : "memory", "cc");
  return -2 - left;
}
APART unsigned common(const char *a, const char *b, unsigned count) {
  unsigned left = count;
  asm volatile("repz cmpsb" : "+S"(a), "+D"(b), "+c"(left) : : "memory", "cc");
  return count - left;
}
APART char *decimal(char *end, unsigned number) {
  if (number >= 10) end = decimal(end, number / 10);
  *end = '0' + number % 10;
  return end + 1;
}
APART unsigned parse(const char *string) {
  unsigned sum = 0, number = 0;
  for (; *string; string++)
    if (*string == ' ') sum ^= number, number = 0;
    else number = number * 10 + *string - '0';
  return sum;
}

unsigned work(int rounds) {
  unsigned sum = 1;
  while (rounds--) {
    char *end = text;
    while (end < text + 8000) end = decimal(end, sum = sum * 69069 + 1), *end++ = ' ';
    *end = 0;
    for (int i = 0; i < 16; i++) {
      fill(copy, sum, sizeof copy / 4);
      move(copy, text, 7000 + i);
      sum += length(text + i) + common(text, copy, 8000);
    }
    for (int i = 0; i < 2000; i++) {
      move(&records[i & 63], text + i, i & 31);
      records[(i * 7 + 1) & 63] = records[i & 63];
    }
    sum += parse(text) + records[5].fields[2];
  }
  return sum;
}
