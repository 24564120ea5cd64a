/* The results that a double alone cannot hold: which NaN an operation gives, and sums of 64-bit integers. */
import { isNegative, roundToInteger, scaled, wideExponentOf } from './doubles';
import { type Fpu, Rounding } from './fpu';

/** The nearest double, and its residue. */
export type Wide = [value: number, residue: number];

/** The NaN that follows from these operands: the one with the largest payload, or else the x87's own. */
export function nanFrom(...operands: Wide[]): Wide {
  const residues = operands.filter(([value]) => Number.isNaN(value)).map(([, residue]) => residue);
  residues.sort((a, b) => Math.abs(b) - Math.abs(a) || +isNegative(b) - +isNegative(a));
  return [NaN, residues[0] ?? 0];
}

/** The rounded sum, and exactly what the rounding lost. */
function twoSum(a: number, b: number): Wide {
  const sum = a + b;
  const part = sum - a;
  return [sum, a - (sum - part) + (b - part)];
}

/** To the x87's 64 bits. */
function wideSum([a, restOfA]: Wide, [b, restOfB]: Wide): Wide {
  const [rough, lost] = twoSum(a, b);
  const rest = lost + restOfA + restOfB;
  if (!Number.isFinite(rough) || rest === 0) return [rough, 0];
  const [value, residue] = twoSum(rough, rest);
  if (!Number.isFinite(value) || value === 0) return [value, 0];
  const lastBit = wideExponentOf(value, residue) - 63;
  return twoSum(value, scaled(roundToInteger(scaled(residue, -lastBit), Rounding.Nearest), lastBit));
}

/** Generated code has put two operands in the staging area, each as a value and a residue. */
function stagedOperands({ staging }: Fpu): [Wide, Wide] {
  const at = (offset: number): Wide => {
    const residue = staging.getFloat64(offset + 8, true);
    return [staging.getFloat64(offset, true), Number.isNaN(residue) ? 0 : residue];
  };
  return [at(0), at(16)];
}

/** For generated code. Each leaves its result in st(i). */
export const EXACT = {
  setNan: (fpu: Fpu, i: number): void => fpu.set(i, ...nanFrom(...stagedOperands(fpu))),
  /** `sign` is that of the second term. */
  setSum(fpu: Fpu, i: number, sign: number): void {
    const [a, b] = stagedOperands(fpu);
    const sum = wideSum(a, [sign * b[0], sign * b[1]]);
    if (Number.isNaN(sum[0])) fpu.set(i, ...nanFrom(a, b));
    else fpu.set(i, sum[0], fpu.isExtended ? sum[1] : 0);
  },
};
