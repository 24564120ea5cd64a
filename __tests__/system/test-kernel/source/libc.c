#include "libc.h"

int errno;

void print(const char *text) {
  int length = 0;
  while (text[length]) length++;
  write(1, text, length);
}

void print_number(int n) {
  char digits[12] = { 0 }, *first = &digits[11];
  unsigned rest = n < 0 ? -(unsigned)n : n;
  do *--first = '0' + rest % 10;
  while (rest /= 10);
  if (n < 0) *--first = '-';
  print(first);
}
