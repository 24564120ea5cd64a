/* Where the translator knows what set the flags, a condition is a plain comparison: `cmp; jl` is `a < b`. */
import { Condition, Formula, formulaOf, sizeOf } from '../flags';
import { below, type Expression, signed } from './source';

type Tests = Partial<Record<Condition, Expression>>;

function resultTests(result: Expression, carry: Expression): Tests {
  return {
    [Condition.e]: `(${result} === 0)`,
    [Condition.s]: `(${result} < 0)`,
    [Condition.b]: carry,
    [Condition.be]: `(${result} === 0 || ${carry})`,
  };
}

function testsFor(recipe: number, a: Expression, b: Expression): Tests {
  const size = sizeOf(recipe);
  switch (formulaOf(recipe)) {
    case Formula.Difference:
      return {
        [Condition.e]: `(${a} === ${b})`,
        [Condition.s]: `(${signed(`${a} - ${b}`, size)} < 0)`,
        [Condition.b]: below(a, b),
        [Condition.be]: `(!${below(b, a)})`,
        [Condition.l]: `(${a} < ${b})`,
        [Condition.le]: `(${a} <= ${b})`,
      };
    case Formula.Sum:
      return resultTests(signed(`${a} + ${b}`, size), below(`(~${a})`, b));
    case Formula.Carries:
      return {
        ...resultTests(a, `(${b} < 0)`),
        [Condition.l]: `((${a} ^ ${b} ^ ${signed(`${b} << 1`, size)}) < 0)`,
      };
    case Formula.Product:
      return {};
    case Formula.Explicit:
      return { [Condition.b]: `((${b} & 1) !== 0)` };
    default:
      return resultTests(a, `((${b} & 1) !== 0)`);
  }
}

/** A boolean expression in the recipe's `a` and `b`, or undefined if there is no short one. */
export function shortTest(
  condition: Condition,
  recipe: number,
  a: Expression,
  b: Expression,
): Expression | undefined {
  const test = testsFor(recipe, a, b)[(condition & ~1) as Condition];
  return test && condition & 1 ? `(!${test})` : test;
}
