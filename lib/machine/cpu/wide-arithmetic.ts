/* The 64-bit products and quotients that JavaScript's 32-bit operators cannot give. */

const TWO_TO_32 = 2 ** 32;

/**
 * The upper half of an unsigned 64-bit product. The product as a double is off by at most 1024, so with the
 * exact lower half taken away it rounds to the right multiple of 2^32.
 */
export function unsignedProductHigh(a: number, b: number): number {
  return (((a >>> 0) * (b >>> 0) - (Math.imul(a, b) >>> 0)) / TWO_TO_32 + 0.5) | 0;
}

export function signedProductHigh(a: number, b: number): number {
  return (unsignedProductHigh(a, b) - ((a >> 31) & b) - ((b >> 31) & a)) | 0;
}

/** high:low / divisor, all unsigned. `high` is below the divisor, so the quotient fits in 32 bits. */
export function unsignedQuotient(high: number, low: number, divisor: number): number {
  const by = divisor >>> 0;
  // Long division with 16-bit digits, so that every step is exact in a double.
  const upper = (high >>> 0) * 0x10000 + (low >>> 16);
  const digit = Math.floor(upper / by);
  return (digit << 16) | (((upper - digit * by) * 0x10000 + (low & 0xffff)) / by);
}

/** high:low / divisor, all signed, rounded towards zero. Not a 32-bit integer if that is a divide error. */
export function signedQuotient(high: number, low: number, divisor: number): number {
  const [upper, lower] = high < 0 ? [~high + +(low === 0), -low] : [high, low];
  const by = Math.abs(divisor);
  const size = upper < by ? unsignedQuotient(upper, lower, by) >>> 0 : Infinity;
  return (high ^ divisor) < 0 ? -size : size;
}

export function signedQuotientFits(high: number, low: number, divisor: number): boolean {
  const quotient = signedQuotient(high, low, divisor);
  return quotient === (quotient | 0);
}
