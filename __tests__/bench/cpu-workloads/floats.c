/* The x87: the Mandelbrot set. Every value is cut to 20 bits, so doubles and long doubles agree. */
static double coarse(double value) { return (int)(value * 65536) / 65536.0; }

unsigned work(int rounds) {
  unsigned sum = 0;
  while (rounds--)
    for (int row = 0; row < 24; row++)
      for (int column = 0; column < 40; column++) {
        double x = 0, y = 0, cx = (column - 28) / 16.0 + rounds / 4096.0, cy = (row - 12) / 8.0;
        for (int i = 0; i < 20 && x * x + y * y < 4; i++, sum++) {
          double next = coarse(x * x - y * y + cx);
          y = coarse(2 * x * y + cy);
          x = next;
        }
      }
  return sum;
}
