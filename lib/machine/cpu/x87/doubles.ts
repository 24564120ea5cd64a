/* Exact operations on doubles that JavaScript does not offer. */
import { Rounding } from './fpu';

const BITS = new DataView(new ArrayBuffer(8));
const SMALLEST_NORMAL = 2 ** -1022;

/** True of -0 too. */
export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

export function withSignOf(sign: number, magnitude: number): number {
  return isNegative(sign) ? -magnitude : magnitude;
}

/** value * 2^exponent, where 2^exponent itself may be out of range. */
export function scaled(value: number, exponent: number): number {
  if (!Number.isFinite(exponent)) return value * 2 ** exponent;
  const limited = Math.max(-2200, Math.min(2200, exponent));
  const third = Math.trunc(limited / 3);
  return value * 2 ** third * 2 ** third * 2 ** (limited - 2 * third);
}

/** The e for which 2^e <= |value| < 2^(e+1). The value is finite and not 0. */
export function exponentOf(value: number): number {
  if (Math.abs(value) < SMALLEST_NORMAL) return exponentOf(value * 2 ** 64) - 64;
  BITS.setFloat64(0, value);
  return ((BITS.getUint16(0) >> 4) & 0x7ff) - 1023;
}

/** The same for value + residue, which may be just below the power of two that the value is. */
export function wideExponentOf(value: number, residue: number): number {
  const exponent = exponentOf(value);
  return withSignOf(value, residue) < 0 && Math.abs(value) === 2 ** exponent ? exponent - 1 : exponent;
}

export function roundToInteger(value: number, rounding: Rounding): number {
  switch (rounding) {
    case Rounding.TowardZero:
      return Math.trunc(value);
    case Rounding.Down:
      return Math.floor(value);
    case Rounding.Up:
      return Math.ceil(value);
    case Rounding.Nearest:
      return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
  }
}

const LARGEST_SINGLE = (2 - 2 ** -23) * 2 ** 127;

export function roundToSingle(value: number, rounding: Rounding): number {
  if (rounding === Rounding.Nearest || value === 0 || !Number.isFinite(value)) return Math.fround(value);
  const lastBit = 2 ** (Math.max(exponentOf(value), -126) - 23);
  const rounded = roundToInteger(value / lastBit, rounding) * lastBit;
  const growsOutward = rounding === (value > 0 ? Rounding.Up : Rounding.Down);
  return Math.abs(rounded) > LARGEST_SINGLE && !growsOutward ? withSignOf(value, LARGEST_SINGLE) : rounded;
}

/** The next double after `value`, which is finite and not 0, in the direction of the sign of `towards`. */
function neighbour(value: number, towards: number): number {
  BITS.setFloat64(0, value);
  BITS.setBigInt64(0, BITS.getBigInt64(0) + (value > 0 === towards > 0 ? 1n : -1n));
  return BITS.getFloat64(0);
}

/** Of the two doubles around value + residue, the odd one. Rounding that again is as good as rounding once. */
export function roundToOdd(value: number, residue: number): number {
  BITS.setFloat64(0, value);
  return residue === 0 || BITS.getUint8(7) & 1 ? value : neighbour(value, residue);
}

export function roundToDouble(value: number, residue: number, rounding: Rounding): number {
  const inward = value > 0 ? Rounding.Down : Rounding.Up;
  const direction = rounding === Rounding.TowardZero ? inward : rounding;
  const moves = residue !== 0 && direction === (residue > 0 ? Rounding.Up : Rounding.Down);
  return moves ? neighbour(value, residue) : value;
}
