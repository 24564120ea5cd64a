/* 64-bit arithmetic and bit work: carries, double shifts, wide products, divisions and rotations. */
#define APART __attribute__((noinline)) static
typedef unsigned long long u64;

static u64 seed = 88172645463325252ull;
APART u64 roll(void) {
  seed ^= seed << 13;
  seed ^= seed >> 7;
  return (seed ^= seed << 17) * 0x2545f4914f6cdd1dull;
}

APART unsigned remainder_of(u64 dividend, unsigned divisor) {
  unsigned low = dividend, high = (unsigned)(dividend >> 32) % divisor;
  asm("divl %2" : "+a"(low), "+d"(high) : "rm"(divisor) : "cc");
  return high;
}
APART unsigned power(unsigned base, unsigned exponent, unsigned modulus) {
  unsigned result = 1;
  for (; exponent; exponent >>= 1, base = remainder_of((u64)base * base, modulus))
    if (exponent & 1) result = remainder_of((u64)result * base, modulus);
  return result;
}
APART int divisor_of(int a, int b) {
  while (b) { int rest = a % b; a = b, b = rest; }
  return a;
}
APART unsigned hailstones(u64 n) {
  unsigned steps = 0;
  for (; n > 1; steps++) n = n & 1 ? 3 * n + 1 : n / 2;
  return steps;
}

static unsigned turn(unsigned word, int by) { return word << by | word >> (32 - by); }
APART unsigned stir(unsigned a, unsigned b) {
  for (int i = 0; i < 40; i++) {
    a = turn(a + b, 7) ^ turn(b, 19);
    b = turn(b ^ a, 11) + __builtin_bswap32(a) + __builtin_ctz(b | 256);
  }
  return a ^ b;
}

unsigned work(int rounds) {
  u64 sum = 0;
  while (rounds--)
    for (int i = 0; i < 250; i++) {
      u64 n = roll();
      sum += (n >> (i & 63)) + ((long long)n < (long long)sum) + hailstones(n >> 44);
      sum += power(n, n >> 48, 4294967291u) + divisor_of(n >> 33, n >> 40) + stir(n, sum);
    }
  return sum ^ sum >> 32;
}
