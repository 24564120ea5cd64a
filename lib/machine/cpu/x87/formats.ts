/*
 * The x87's formats in memory. Generated code copies an operand's bytes to or from `Fpu.staging`, and these
 * functions convert them there.
 *
 *   long double   | 79 sign | 78  exponent + 16383  64 | 63  significand, with its leading 1  0 |
 */
import { bitsIn, signExtend } from '../sizes';
import { exponentOf, isNegative, roundToInteger, roundToSingle, scaled, withSignOf } from './doubles';
import { type Fpu, Rounding } from './fpu';

const TWO_TO_32 = 2 ** 32;
const EXTENDED_BIAS = 16383;
const NOT_FINITE = 0x7fff;
const SIGN = 0x8000;
const DECIMAL_BYTES = 9;

/** The nearest double, and what that leaves out. */
type Wide = [value: number, residue: number];

function join(high: number, low: number): Wide {
  const value = high * TWO_TO_32 + low;
  return [value, high * TWO_TO_32 - value + low];
}

/** The upper and lower 32 bits of the sum of two whole numbers. */
function split(value: number, residue: number): [high: number, low: number] {
  const high = Math.floor(value / TWO_TO_32);
  const low = value - high * TWO_TO_32 + residue;
  return [high + Math.floor(low / TWO_TO_32), low >>> 0];
}

function stage64(staging: DataView, offset: number, [high, low]: number[]): void {
  staging.setUint32(offset, low, true);
  staging.setUint32(offset + 4, high, true);
}

export function readExtended(staging: DataView, offset: number): Wide {
  const [significand, residue] = join(staging.getUint32(offset + 4, true), staging.getUint32(offset, true));
  const top = staging.getUint16(offset + 8, true);
  const sign = top & SIGN ? -1 : 1;
  if ((top & ~SIGN) === NOT_FINITE)
    return [significand === 2 ** 63 && residue === 0 ? sign * Infinity : NaN, 0];
  const exponent = (top & ~SIGN) - EXTENDED_BIAS - 63;
  const value = sign * scaled(significand, exponent);
  return [value, Number.isFinite(value) ? sign * scaled(residue, exponent) : 0];
}

export function writeExtended(staging: DataView, offset: number, value: number, residue: number): void {
  const sign = isNegative(value) || Number.isNaN(value) ? SIGN : 0;
  if (value === 0 || !Number.isFinite(value)) {
    stage64(staging, offset, [value === 0 ? 0 : Number.isNaN(value) ? 0xc0000000 : 0x80000000, 0]);
    staging.setUint16(offset + 8, sign | (value === 0 ? 0 : NOT_FINITE), true);
    return;
  }
  const [size, extra] = [Math.abs(value), withSignOf(value, residue)];
  const roundedUpToPower = extra < 0 && size === 2 ** exponentOf(size);
  const exponent = exponentOf(size) - (roundedUpToPower ? 1 : 0);
  stage64(staging, offset, split(scaled(size, 63 - exponent), Math.round(scaled(extra, 63 - exponent))));
  staging.setUint16(offset + 8, sign | (exponent + EXTENDED_BIAS), true);
}

/** st(0) as a whole number in two parts. The residue counts where the double alone is whole already. */
function roundTop(fpu: Fpu, rounding: Rounding): Wide {
  const value = fpu.get(0);
  if (!Number.isInteger(value)) return [roundToInteger(value, rounding), 0];
  const inward = value > 0 ? Rounding.Down : Rounding.Up;
  return [value, roundToInteger(fpu.residue(0), rounding === Rounding.TowardZero ? inward : rounding)];
}

/** What does not fit, NaN included, becomes the most negative integer. */
function stageInteger(fpu: Fpu, size: number, rounding: Rounding): void {
  const [value, residue] = roundTop(fpu, rounding);
  if (size === 8) {
    const [high, low] = split(value, residue);
    stage64(fpu.staging, 0, fits(high, 4) ? [high, low] : [-(2 ** 31), 0]);
  } else {
    fpu.staging.setInt32(0, fits(value + residue, size) ? value + residue : -1 << (bitsIn(size) - 1), true);
  }
}

function fits(whole: number, size: number): boolean {
  return whole === signExtend(whole, size);
}

/** 18 decimal digits, two to a byte, then the sign. */
function pushDecimal(fpu: Fpu): void {
  let whole = 0n;
  for (let i = DECIMAL_BYTES - 1; i >= 0; i--) {
    const pair = fpu.staging.getUint8(i);
    whole = whole * 100n + BigInt((pair >> 4) * 10 + (pair & 15));
  }
  const sign = fpu.staging.getInt8(DECIMAL_BYTES) < 0 ? -1 : 1;
  fpu.push(sign * Number(whole), sign * Number(whole - BigInt(Number(whole))));
}

function stageDecimal(fpu: Fpu): void {
  const [value, residue] = roundTop(fpu, fpu.rounding);
  const digits = Number.isFinite(value) ? `${BigInt(value) + BigInt(residue)}`.replace('-', '') : undefined;
  // Read as hexadecimal, the digits are their own encoding.
  const isSmall = digits !== undefined && digits.length <= 2 * DECIMAL_BYTES;
  const bits = isSmall ? BigInt(`0x${digits}`) | (isNegative(value) ? 1n << 79n : 0n) : 0xffffcn << 60n;
  fpu.staging.setBigUint64(0, bits, true);
  fpu.staging.setUint16(8, Number(bits >> 64n), true);
}

/** For generated code. Each `push` loads from the staging area, and each `stage` puts st(0) there. */
export const FORMATS = {
  pushExtended: (fpu: Fpu): void => fpu.push(...readExtended(fpu.staging, 0)),
  pushDecimal,
  stageSingle: (fpu: Fpu): void => fpu.staging.setFloat32(0, roundToSingle(fpu.get(0), fpu.rounding), true),
  stageExtended: (fpu: Fpu): void => writeExtended(fpu.staging, 0, fpu.get(0), fpu.residue(0)),
  stageInteger,
  stageDecimal,
};
