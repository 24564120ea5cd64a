/*
 * Nearly every instruction sets the six status flags, and nearly none of them is ever looked at. So the CPU
 * keeps a recipe instead, three integers (recipe, a, b) from which the flags follow when somebody asks.
 *
 *   recipe   | 5  operand size  3 | 2  Formula  0 |
 */
import { bitsIn, lowestOf, signExtend } from './sizes';

export const CF = 0x001;
export const PF = 0x004;
export const AF = 0x010;
export const ZF = 0x040;
export const SF = 0x080;
export const DF = 0x400;
export const OF = 0x800;

export const STATUS_FLAGS = CF | PF | AF | ZF | SF | OF;
/** The other flags that ring 3 may change: DF, NT, AC and ID. */
export const CONTROL_FLAGS = DF | 0x4000 | 0x40000 | 0x200000;
/** Bit 1 and IF, which ring 3 always sees set. */
export const FIXED_FLAGS = 0x202;

export enum Formula {
  /** `b` is the flags themselves. */
  Explicit,
  /** The flags of a - b. A logical operation's are those of its result - 0. */
  Difference,
  /** The flags of a + b. */
  Sum,
  /** The flags of the signed a * b. */
  Product,
  /** `a` is the result, and `b` is CF, AF and OF themselves. */
  Result,
  /** `a` is the result, and `b` has the carry or borrow out of each bit. */
  Carries,
  /** `a` is the result, and `b` is the CF that the instruction left alone. */
  Increment,
  Decrement,
}

/** What `jcc`, `setcc` and `cmovcc` test, numbered as they encode it. Each odd one negates the one before. */
// prettier-ignore
export enum Condition { o, no, b, ae, e, ne, be, a, s, ns, p, np, l, ge, le, g }

export function makeRecipe(formula: Formula, size: number): number {
  return (size << 3) | formula;
}

export function formulaOf(recipe: number): Formula {
  return recipe & 7;
}

export function sizeOf(recipe: number): number {
  return recipe >> 3;
}

export function statusFlags(recipe: number, a: number, b: number): number {
  const size = sizeOf(recipe);
  switch (formulaOf(recipe)) {
    case Formula.Explicit:
      return b & STATUS_FLAGS;
    case Formula.Difference:
      return withCarries(signExtend(a - b, size), borrowsOf(a, b, (a - b) | 0), size);
    case Formula.Sum:
      return withCarries(signExtend(a + b, size), carriesOf(a, b, (a + b) | 0), size);
    case Formula.Product:
      return productFlags(signExtend(Math.imul(a, b), size), a * b);
    case Formula.Result:
      return resultFlags(a) | b;
    case Formula.Carries:
      return withCarries(a, b, size);
    case Formula.Increment:
      return resultFlags(a) | b | (a === lowestOf(size) ? OF : 0) | ((a & 15) === 0 ? AF : 0);
    case Formula.Decrement:
      return resultFlags(a) | b | (a === ~lowestOf(size) ? OF : 0) | ((a & 15) === 15 ? AF : 0);
  }
}

export function holds(condition: Condition, recipe: number, a: number, b: number): boolean {
  return isMet(condition & ~1, statusFlags(recipe, a, b)) !== ((condition & 1) === 1);
}

/** CF alone, as 0 or 1. Loops of `inc` and `dec` ask for it each time round, to keep it. */
export function carryFlag(recipe: number, a: number, b: number): number {
  if (formulaOf(recipe) === Formula.Difference) return +(a >>> 0 < b >>> 0);
  return (formulaOf(recipe) >= Formula.Increment ? b : statusFlags(recipe, a, b)) & CF;
}

/** The carry out of each bit of an addition. */
export function carriesOf(a: number, b: number, sum: number): number {
  return (a & b) | ((a | b) & ~sum);
}

/** The borrow out of each bit of a subtraction. */
export function borrowsOf(a: number, b: number, difference: number): number {
  return (~a & b) | ((~a | b) & difference);
}

function isMet(condition: Condition, flags: number): boolean {
  const less = !(flags & SF) !== !(flags & OF);
  if (condition === Condition.l) return less;
  if (condition === Condition.le) return less || (flags & ZF) !== 0;
  return (flags & TESTED_FLAGS[condition >> 1]) !== 0;
}

/** The conditions o, b, e, be, s and p hold when any of these flags is set. */
const TESTED_FLAGS = [OF, CF, ZF, CF | ZF, SF, PF];

function withCarries(result: number, carries: number, size: number): number {
  const outOfTop = (carries >> (bitsIn(size) - 1)) & 1;
  const intoTop = (carries >> (bitsIn(size) - 2)) & 1;
  return resultFlags(result) | (outOfTop * CF) | ((outOfTop ^ intoTop) * OF) | (carries & 8 ? AF : 0);
}

function productFlags(result: number, wholeProduct: number): number {
  return resultFlags(result) | (result === wholeProduct ? 0 : CF | OF);
}

/** Bit n of this says whether the nibble n has an even number of ones. */
const EVEN_NIBBLES = 0x9669;

function resultFlags(result: number): number {
  const even = (EVEN_NIBBLES >> ((result ^ (result >> 4)) & 15)) & 1;
  return (result === 0 ? ZF : 0) | (result < 0 ? SF : 0) | (even * PF);
}
