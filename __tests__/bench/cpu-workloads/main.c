/* Runs a workload, and prints its sum. */
unsigned work(int rounds);

void main(void) {
  unsigned sum = work(ROUNDS);
  char digits[8];
  for (int i = 7; i >= 0; i--, sum >>= 4) digits[i] = "0123456789abcdef"[sum & 15];
  int call = 4;
  asm volatile("int $0x80" : "+a"(call) : "b"(1), "c"(digits), "d"(8) : "memory");
  asm volatile("int $0x80" : : "a"(1), "b"(0));
}
