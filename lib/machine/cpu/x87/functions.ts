/* The x87 instructions that have no operands and work on the top of the stack. */
import { exponentOf, isNegative, roundToInteger, scaled, withSignOf } from './doubles';
import { nanFrom, type Wide } from './exact';
import { C0, C1, C2, C3, type Fpu } from './fpu';

type Action = (fpu: Fpu) => void;

/** The result of a function of the top `count` registers. */
function resultOf(fpu: Fpu, count: 1 | 2, value: number): Wide {
  if (!Number.isNaN(value)) return [value, 0];
  return nanFrom(...Array.from({ length: count }, (_, i): Wide => [fpu.get(i), fpu.residue(i)]));
}

function unary(calculate: (x: number) => number): Action {
  return (fpu) => fpu.set(0, ...resultOf(fpu, 1, calculate(fpu.get(0))));
}

/** Replaces y = st(1) with a function of it and x = st(0). The instruction then pops x. */
function binary(calculate: (y: number, x: number) => number): Action {
  return (fpu) => fpu.set(1, ...resultOf(fpu, 2, calculate(fpu.get(1), fpu.get(0))));
}

/** Replaces the angle with one result, and pushes another if there is one. C2 says that it was too large. */
function trigonometric(first: (angle: number) => number, second?: (angle: number) => number): Action {
  return (fpu) => {
    const angle = fpu.get(0);
    const isTooLarge = Number.isFinite(angle) && Math.abs(angle) >= 2 ** 63;
    fpu.setConditionCodes(isTooLarge ? C2 : 0);
    if (isTooLarge) return;
    fpu.set(0, ...resultOf(fpu, 1, first(angle)));
    if (second) fpu.push(...resultOf(fpu, 1, second(angle)));
  };
}

/** Finishes in one go, so C2 is always clear. C0, C3 and C1 are the quotient's low three bits. */
function remainder(toNearest: boolean): Action {
  return (fpu) => {
    const dividend = fpu.get(0);
    const [size, by] = [Math.abs(dividend), Math.abs(fpu.get(1))];
    let rest = size % by;
    let quotient = Math.round(((size % (8 * by)) - rest) / by);
    if (toNearest && (rest > by - rest || (rest === by - rest && quotient & 1))) {
      rest -= by;
      quotient++;
    }
    fpu.set(0, ...resultOf(fpu, 2, withSignOf(dividend, rest)));
    fpu.setConditionCodes((quotient & 4 ? C0 : 0) | (quotient & 2 ? C3 : 0) | (quotient & 1 ? C1 : 0));
  };
}

const fxtract: Action = (fpu) => {
  const value = fpu.get(0);
  const isOrdinary = value !== 0 && Number.isFinite(value);
  fpu.set(0, ...resultOf(fpu, 1, isOrdinary ? exponentOf(value) : Math.log2(Math.abs(value))));
  fpu.push(...resultOf(fpu, 1, isOrdinary ? scaled(value, -exponentOf(value)) : value));
};

function classOf(value: number, residue: number): number {
  if (Number.isNaN(value)) return C0 | (isNegative(residue) ? 0 : C1);
  return (value === 0 ? C3 : Number.isFinite(value) ? C2 : C2 | C0) | (isNegative(value) ? C1 : 0);
}

export const FUNCTIONS = {
  f2xm1: unary((x) => (Math.abs(x) === 1 ? 2 ** x - 1 : Math.expm1(x * Math.LN2))),
  fyl2x: binary((y, x) => y * Math.log2(x)),
  fyl2xp1: binary((y, x) => y * (Math.log1p(x) * Math.LOG2E)),
  fpatan: binary(Math.atan2),
  fsin: trigonometric(Math.sin),
  fcos: trigonometric(Math.cos),
  fsincos: trigonometric(Math.sin, Math.cos),
  fptan: trigonometric(Math.tan, (angle) => (Number.isFinite(angle) ? 1 : NaN)),
  fprem: remainder(false),
  fprem1: remainder(true),
  frndint: (fpu) => fpu.set(0, ...resultOf(fpu, 1, roundToInteger(fpu.get(0), fpu.rounding))),
  fscale: (fpu) => fpu.set(0, ...resultOf(fpu, 2, scaled(fpu.get(0), Math.trunc(fpu.get(1))))),
  fxtract,
  fxam: (fpu) => fpu.setConditionCodes(fpu.isEmpty(0) ? C3 | C0 : classOf(fpu.get(0), fpu.residue(0))),
} satisfies Record<string, Action>;
