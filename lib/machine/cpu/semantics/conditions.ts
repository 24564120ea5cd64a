/* Where the translator knows what set the flags, a condition is a plain comparison: `cmp; jl` is `a < b`. */
import {
  CF,
  Condition,
  EVEN_NIBBLES,
  Formula,
  formulaOf,
  GIVEN_SHIFT,
  givenBy,
  OF,
  PF,
  SF,
  SIZE_FIELD,
  sizeOf,
  ZF,
} from '../flags';
import { type Expression, signed } from './source';

/** The variables that hold the flags. */
export type FlagVariables = readonly [recipe: Expression, a: Expression, b: Expression];

/** An expression that is true, or 1, if the condition holds. `known` is the recipe without its values. */
export function testFor(condition: Condition, known: number | undefined, flags: FlagVariables): Expression {
  const positive = condition & ~1;
  const test = known === undefined ? anyRecipe(positive, flags) : knownRecipe(positive, known, flags);
  return condition & 1 ? `(!${test})` : test;
}

/** What a condition means after `cmp`, whatever the size. */
function comparison(condition: Condition, [, a, b]: FlagVariables): Expression | undefined {
  if (condition === Condition.e) return `(${a} === ${b})`;
  if (condition === Condition.be) return `(!below(${b}, ${a}))`;
  if (condition === Condition.l) return `(${a} < ${b})`;
  return condition === Condition.le ? `(${a} <= ${b})` : undefined;
}

function anyRecipe(condition: Condition, flags: FlagVariables): Expression {
  const [recipe, a, b] = flags;
  if (condition === Condition.b)
    return `((below(${a}, ${b}) & ~${recipe} >> ${GIVEN_SHIFT} | ${recipe}) & 1)`;
  const general = `holds(${condition}, ${flags.join(', ')})`;
  const usual = comparison(condition, flags);
  return usual ? `((${recipe} & ${~SIZE_FIELD}) === 0 ? ${usual} : ${general})` : general;
}

function knownRecipe(condition: Condition, known: number, flags: FlagVariables): Expression {
  const isComparison = formulaOf(known) === Formula.Difference && givenBy(known) === 0;
  const short = isComparison && comparison(condition, flags);
  if (short) return short;
  const flag = (which: number): Expression => flagTest(which, known, flags);
  if (condition === Condition.be) return `(${flag(CF)} | ${flag(ZF)})`;
  if (condition === Condition.l) return `(${flag(SF)} ^ ${flag(OF)})`;
  if (condition === Condition.le) return `(${flag(SF)} ^ ${flag(OF)} | ${flag(ZF)})`;
  return flag(SINGLE_FLAGS[condition]);
}

const SINGLE_FLAGS: Record<number, number> = {
  [Condition.o]: OF,
  [Condition.b]: CF,
  [Condition.e]: ZF,
  [Condition.s]: SF,
  [Condition.p]: PF,
};

/** One flag of `statusFlags`. */
function flagTest(flag: number, known: number, [recipe, a, b]: FlagVariables): Expression {
  if (givenBy(known) & flag) return `((${recipe} & ${flag}) !== 0)`;
  const rest = signed(`${a} - ${b}`, sizeOf(known));
  const result = formulaOf(known) === Formula.Sum ? a : rest;
  if (flag === CF) return `below(${a}, ${b})`;
  if (flag === OF) return `(((${a} ^ ${b}) & (${a} ^ ${rest})) < 0)`;
  if (flag === PF) return `(${EVEN_NIBBLES} >> ((${result} ^ ${result} >> 4) & 15) & 1)`;
  return `(${result} ${flag === ZF ? '===' : '<'} 0)`;
}
