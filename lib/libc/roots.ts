/* What the compiler calls for `Math.sqrt`, where the program rounds it. */

/** The largest integer whose square is an integer of 32 bits too. */
const LARGEST_ROOT = 46340;

export function floorSquareRoot(n: number): number {
  if (n < 0) throw new RangeError('a negative number has no square root');
  let root = 0;
  for (let bit = 1 << 15; bit > 0; bit >>= 1) {
    const guess = root + bit;
    if (guess <= LARGEST_ROOT && guess * guess <= n) root = guess;
  }
  return root;
}

export function ceilSquareRoot(n: number): number {
  const root = floorSquareRoot(n);
  return root * root < n ? root + 1 : root;
}

export function roundSquareRoot(n: number): number {
  const root = floorSquareRoot(n);
  return root * root + root < n ? root + 1 : root;
}

export function isSquare(n: number): boolean {
  return n >= 0 && floorSquareRoot(n) ** 2 === n;
}
