/*
 * Nearly every instruction sets the six status flags, and nearly none of them is ever looked at. So the CPU
 * keeps three integers (recipe, a, b), from which the flags follow when somebody asks. They are those of a
 * subtraction or an addition, except for the ones that the recipe gives outright:
 *
 *   recipe   | 27 Formula | 26  operand size  24 | 23  which flags are given  12 | 11  their values  0 |
 */
import { signExtend } from './sizes';

export const CF = 0x001;
export const PF = 0x004;
export const AF = 0x010;
export const ZF = 0x040;
export const SF = 0x080;
export const TF = 0x100;
export const IF = 0x200;
export const DF = 0x400;
export const OF = 0x800;
export const IOPL_SHIFT = 12;
export const IOPL = 3 << IOPL_SHIFT;
export const NT = 0x4000;

export const STATUS_FLAGS = CF | PF | AF | ZF | SF | OF;
/** The other flags that ring 3 may change: DF, NT, AC and ID. */
export const CONTROL_FLAGS = DF | NT | 0x40000 | 0x200000;
export const SYSTEM_FLAGS = TF | IF | IOPL;
/** Bit 1 is always set. */
export const FIXED_FLAGS = 0x2;

export const GIVEN_SHIFT = 12;
const SIZE_SHIFT = 24;
export const SIZE_FIELD = 7 << SIZE_SHIFT;
const FORMULA_SHIFT = 27;

/** In both, CF says whether a is below b. */
export enum Formula {
  /** The flags of a - b. A logical operation's are those of its result - 0. */
  Difference,
  /** The flags of an addition of b whose result was a. */
  Sum,
}

/** What `jcc`, `setcc` and `cmovcc` test, numbered as they encode it. Each odd one negates the one before. */
// prettier-ignore
export enum Condition { o, no, b, ae, e, ne, be, a, s, ns, p, np, l, ge, le, g }

/** Bit n of this says whether the nibble n has an even number of ones. */
export const EVEN_NIBBLES = 0x9669;

/** The values of the flags that are given have yet to be added. */
export function makeRecipe(formula: Formula, size: number, given: number): number {
  return (formula << FORMULA_SHIFT) | (size << SIZE_SHIFT) | (given << GIVEN_SHIFT);
}

export function formulaOf(recipe: number): Formula {
  return recipe >> FORMULA_SHIFT;
}

export function sizeOf(recipe: number): number {
  return (recipe & SIZE_FIELD) >> SIZE_SHIFT;
}

export function givenBy(recipe: number): number {
  return (recipe >> GIVEN_SHIFT) & STATUS_FLAGS;
}

/** A recipe that gives every flag. */
export function recipeFor(flags: number): number {
  return makeRecipe(Formula.Difference, 4, STATUS_FLAGS) | (flags & STATUS_FLAGS);
}

export function statusFlags(recipe: number, a: number, b: number): number {
  const rest = signExtend(a - b, sizeOf(recipe));
  const result = formulaOf(recipe) === Formula.Sum ? a : rest;
  const even = (EVEN_NIBBLES >> ((result ^ (result >> 4)) & 15)) & 1;
  // Either way a = rest + b, and that overflowed if a's sign is neither of theirs.
  const carries =
    (a >>> 0 < b >>> 0 ? CF : 0) | ((a ^ b ^ rest) & AF) | (((a ^ b) & (a ^ rest)) < 0 ? OF : 0);
  const computed = carries | (even * PF) | (result === 0 ? ZF : 0) | (result < 0 ? SF : 0);
  return (computed & ~givenBy(recipe)) | (recipe & STATUS_FLAGS);
}

/** 1 if the condition holds, else 0. */
export function holds(condition: Condition, recipe: number, a: number, b: number): number {
  return +isMet(condition & ~1, statusFlags(recipe, a, b)) ^ (condition & 1);
}

function isMet(condition: Condition, flags: number): boolean {
  const less = !(flags & SF) !== !(flags & OF);
  if (condition === Condition.l) return less;
  if (condition === Condition.le) return less || (flags & ZF) !== 0;
  return (flags & TESTED_FLAGS[condition >> 1]) !== 0;
}

/** The conditions o, b, e, be, s and p hold when any of these flags is set. */
const TESTED_FLAGS = [OF, CF, ZF, CF | ZF, SF, PF];
