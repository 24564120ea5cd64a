/* The x87: the Mandelbrot set in doubles, and bouncing balls in floats. */
#define APART __attribute__((noinline)) static

APART unsigned mandelbrot(double shift) {
  unsigned steps = 0;
  for (int row = 0; row < 24; row++)
    for (int column = 0; column < 40; column++) {
      double x = 0, y = 0, cx = (column - 28) / 16.0 + shift, cy = (row - 12) / 8.0;
      for (int i = 0; i < 20 && x * x + y * y < 4; i++, steps++) {
        double next = x * x - y * y + cx;
        y = 2 * x * y + cy;
        x = next;
      }
    }
  return steps;
}

static struct { float height, speed; } balls[200];
APART unsigned bounce(void) {
  unsigned rows = 0;
  for (int i = 0; i < 200; i++) {
    balls[i].speed -= 0.1f;
    balls[i].height += balls[i].speed;
    if (balls[i].height < 0) balls[i].height = 0, balls[i].speed = i / 90.0f;
    rows += (int)balls[i].height;
  }
  return rows;
}

unsigned work(int rounds) {
  /* Asks for the precision of doubles, so that every machine gives the same sum. */
  static const short control = 0x27f;
  asm volatile("fninit; fldcw %0" : : "m"(control));
  unsigned sum = 0;
  while (rounds--) {
    sum += mandelbrot(rounds / 4096.0);
    for (int frame = 0; frame < 20; frame++) sum += bounce();
  }
  return sum;
}
