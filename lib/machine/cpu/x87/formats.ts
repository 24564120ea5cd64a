/*
 * The x87's formats in memory. Generated code copies an operand's bytes to or from `Fpu.staging`, and these
 * functions convert them there.
 *
 *   long double   | 79 sign | 78  exponent + 16383  64 | 63  significand, with its leading 1  0 |
 */
import { bitsIn, signExtend } from '../sizes';
import {
  isNegative,
  roundToDouble,
  roundToInteger,
  roundToOdd,
  roundToSingle,
  scaled,
  wideExponentOf,
  withSignOf,
} from './doubles';
import type { Wide } from './exact';
import { type Fpu, Rounding } from './fpu';

const TWO_TO_32 = 2 ** 32;
const EXTENDED_BIAS = 16383;
const NOT_FINITE = 0x7fff;
const SIGN = 0x8000;
const DECIMAL_BYTES = 9;
/** How many more bits of payload a NaN has than in the next smaller format. */
const EXTRA_IN_EXTENDED = 2 ** 11;
export const EXTRA_IN_DOUBLE = 2 ** 29;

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
  const [high, low] = [staging.getUint32(offset + 4, true), staging.getUint32(offset, true)];
  const [significand, residue] = join(high, low);
  const top = staging.getUint16(offset + 8, true);
  const sign = top & SIGN ? -1 : 1;
  if ((top & ~SIGN) === NOT_FINITE) {
    const payload =
      (high & 0x3fffffff) * (TWO_TO_32 / EXTRA_IN_EXTENDED) + Math.floor(low / EXTRA_IN_EXTENDED);
    return high === 2 ** 31 && low === 0 ? [sign * Infinity, 0] : [NaN, -sign * payload];
  }
  const exponent = (top & ~SIGN) - EXTENDED_BIAS - 63;
  const value = sign * scaled(significand, exponent);
  return [value, Number.isFinite(value) && value !== 0 ? sign * scaled(residue, exponent) : 0];
}

export function writeExtended(staging: DataView, offset: number, value: number, residue: number): void {
  const sign = isNegative(Number.isNaN(value) ? -residue : value) ? SIGN : 0;
  if (value === 0 || !Number.isFinite(value)) {
    const [high, low] = Number.isNaN(value) ? split(2 ** 62, Math.abs(residue) * EXTRA_IN_EXTENDED) : [0, 0];
    stage64(staging, offset, [value === 0 ? 0 : 0x80000000 + high, low]);
    staging.setUint16(offset + 8, sign | (value === 0 ? 0 : NOT_FINITE), true);
    return;
  }
  const [size, extra] = [Math.abs(value), withSignOf(value, residue)];
  const exponent = wideExponentOf(value, residue);
  stage64(staging, offset, split(scaled(size, 63 - exponent), Math.round(scaled(extra, 63 - exponent))));
  staging.setUint16(offset + 8, sign | (exponent + EXTENDED_BIAS), true);
}

function stageFloat(fpu: Fpu, size: number): void {
  const [{ staging, rounding }, value, residue] = [fpu, fpu.get(0), fpu.residue(0)];
  if (Number.isNaN(value)) {
    const [sign, payload] = [isNegative(residue) ? 0 : 0x80000000, Math.abs(residue)];
    if (size === 4) staging.setInt32(0, sign | 0x7fc00000 | (payload / EXTRA_IN_DOUBLE), true);
    else stage64(staging, 0, [sign | 0x7ff80000 | (payload / TWO_TO_32), payload >>> 0]);
  } else if (size === 4) {
    staging.setFloat32(0, roundToSingle(roundToOdd(value, residue), rounding), true);
  } else {
    staging.setFloat64(0, roundToDouble(value, residue, rounding), true);
  }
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
  stageFloat,
  stageExtended: (fpu: Fpu): void => writeExtended(fpu.staging, 0, fpu.get(0), fpu.residue(0)),
  stageInteger,
  stageDecimal,
};
