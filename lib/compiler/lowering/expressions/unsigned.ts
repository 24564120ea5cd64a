/*
 * `x >>> 0` can exceed the largest integer, and then wraps like any other result. But it is the usual way to make
 * a hash or a random number positive, so a division, a comparison or a text that takes it directly sees
 * its true value.
 */
import { binary, choice, compare, constant, using, ZERO } from '../../ir/build';
import type { Node, Relation } from '../../ir/nodes';
import type { Value } from '../types/value-type';

const isUnsigned = ({ type }: Value): boolean => type.unsigned === true;
export const isNegative = (value: Value): Node => (isUnsigned(value) ? ZERO : compare('<', value.node, ZERO));
export const negatedIf = (test: Node, value: Node): Node =>
  using([value], (held) => choice(test, binary('-', ZERO, held), held));
export const magnitude = (value: Value): Node => negatedIf(isNegative(value), value.node);

export function withBothHeld(left: Value, right: Value, use: (left: Value, right: Value) => Node): Node {
  return using([left.node, right.node], (a, b) => use({ ...left, node: a }, { ...right, node: b }));
}

/** The quotient without its fraction, or the remainder. */
export function divide(operator: '/' | '%', left: Value, right: Value): Node {
  if (!isUnsigned(left) && !isUnsigned(right)) return binary(operator, left.node, right.node);
  return withBothHeld(left, right, (a, b) => {
    const [dividend, divisor] = [a, b].map(magnitude);
    const isResultNegative = operator === '%' ? isNegative(a) : binary('^', isNegative(a), isNegative(b));
    return negatedIf(isResultNegative, binary(`unsigned${operator}`, dividend, divisor));
  });
}

export function compareNumbers(relation: Relation, left: Value, right: Value): Node {
  if (!isUnsigned(left) && !isUnsigned(right)) return compare(relation, left.node, right.node);
  // Flipping the top bits makes the signed order agree with the unsigned one.
  const flipped = ({ node }: Value): Node => binary('^', node, constant(1 << 31));
  return withBothHeld(left, right, (a, b) =>
    choice(
      binary('|', isNegative(a), isNegative(b)),
      compare(relation, isNegative(b), isNegative(a)),
      compare(relation, flipped(a), flipped(b)),
    ),
  );
}
