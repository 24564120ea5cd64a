/* Conditions become jumps, and only become 0 or 1 where a program keeps them. */
import { ZERO } from '../ir/build';
import { isStatic, type Choice, type Compare, type Node, type Relation } from '../ir/nodes';
import type { Generator } from './generator';
import { Condition } from './jumps';
import { EAX, type Location } from './x86';

/** What each relation tests, and what it tests once its operands have changed places. */
const CONDITIONS: Record<Relation, [Condition, Condition]> = {
  '==': [Condition.Equal, Condition.Equal],
  '!=': [Condition.NotEqual, Condition.NotEqual],
  '<': [Condition.Less, Condition.Greater],
  '<=': [Condition.NotGreater, Condition.NotLess],
  '>': [Condition.Greater, Condition.Less],
  '>=': [Condition.NotLess, Condition.NotGreater],
  below: [Condition.Below, Condition.Above],
};

const isZero = (node: Node): boolean => node.kind === 'constant' && node.value === 0;

/** Sets the flags as `left - right` would. */
function subtract(generator: Generator, left: Node, right: Node): void {
  const { code } = generator;
  const [first, second] = [generator.direct(left), generator.direct(right)];
  if (first?.kind === 'register' && generator.isLight(right)) {
    return code.arithmetic('cmp', first, generator.operand(right));
  }
  if (second === undefined || second.kind === 'memory' || first?.kind === 'immediate') {
    return code.arithmetic('cmp', EAX, generator.pair(left, right));
  }
  code.arithmetic('cmp', generator.operand(left) as Location, second);
}

/** Compares, and gives the condition under which the relation holds. */
function setFlags(generator: Generator, { relation, left, right }: Compare): Condition {
  if (isStatic(left)) subtract(generator, right, left);
  else subtract(generator, left, right);
  return CONDITIONS[relation][Number(isStatic(left))];
}

export function evaluateComparison(generator: Generator, node: Compare): void {
  generator.code.set(setFlags(generator, node));
  generator.code.movzx(EAX, EAX, 1);
}

/** Jumps to `label` if the truth of `test` is `wanted`, and otherwise goes on. */
export function branch(generator: Generator, test: Node, wanted: boolean, label: object): void {
  const outer = generator.enter(test);
  branchOn(generator, test, wanted, label);
  generator.code.at = outer;
}

function branchOn(generator: Generator, test: Node, wanted: boolean, label: object): void {
  const { code } = generator;
  const jumpIf = (condition: Condition): void => code.jump(label, wanted ? condition : condition ^ 1);
  switch (test.kind) {
    case 'constant':
    case 'address':
      if (isZero(test) !== wanted) code.jump(label);
      return;
    case 'compare':
      if (isZero(test.right) && (test.relation === '==' || test.relation === '!=')) {
        return branch(generator, test.left, wanted === (test.relation === '!='), label);
      }
      return jumpIf(setFlags(generator, test));
    case 'choice':
      return branchOnChoice(generator, test, wanted, label);
    case 'sequence':
      test.steps.slice(0, -1).forEach((step) => generator.execute(step));
      return branch(generator, test.steps[test.steps.length - 1], wanted, label);
    default:
      if (test.kind === 'binary' && test.operator === '&' && test.right.kind === 'constant') {
        generator.evaluate(test.left);
        code.test(test.right.value);
      } else subtract(generator, test, ZERO);
      return jumpIf(Condition.NotEqual);
  }
}

/** `a && b` is `a ? b : 0` and `a || b` is `a ? 1 : b`, so an arm that is constant needs no code of its own. */
function branchOnChoice(generator: Generator, node: Choice, wanted: boolean, label: object): void {
  const { test, whenTrue, whenFalse } = node;
  const known = [whenTrue, whenFalse].find((arm) => arm.kind === 'constant');
  if (known === undefined) return choose(generator, node, (arm) => branch(generator, arm, wanted, label));
  const end = {};
  branch(generator, test, known === whenTrue, isZero(known) === wanted ? end : label);
  branch(generator, known === whenTrue ? whenFalse : whenTrue, wanted, label);
  generator.code.place(end);
}

/** Runs the arm that the test picks, with `generateArm` making the code of each. */
export function choose(generator: Generator, node: Choice, generateArm: (arm: Node) => void): void {
  const { test, whenTrue, whenFalse } = node;
  const [otherwise, end] = [{}, {}];
  branch(generator, test, false, otherwise);
  generateArm(whenTrue);
  generator.code.jump(end);
  generator.code.place(otherwise);
  generateArm(whenFalse);
  generator.code.place(end);
}
