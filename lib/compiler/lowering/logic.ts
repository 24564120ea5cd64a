/* Truth, and the operators that evaluate only some of their operands. */
import ts from 'typescript';
import { choice, compare, not, ONE, using, ZERO } from '../ir/build';
import type { Node } from '../ir/nodes';
import { refuse } from '../refuse';
import { placeOf } from './access';
import { updatePlace } from './places';
import type { Scope } from './scope';
import { lengthOf } from './sequences';
import { isOperation, withoutParentheses } from './syntax';
import {
  booleanValue,
  bufferKinds,
  commonType,
  describe,
  isReference,
  type Value,
  type ValueType,
} from './types';

const { AmpersandAmpersandToken: AND, BarBarToken: OR } = ts.SyntaxKind;

/** A word that is 0 exactly if JavaScript takes the value as false. */
function truth({ node, type }: Value, at: ts.Node): Node {
  if (type.kind === 'string') return using([node], (string) => choice(string, lengthOf(string), ZERO));
  if (!bufferKinds(type).includes('string')) return node;
  return refuse(
    at,
    `the truth of '${describe(type)}' depends on which it is; test its length, or compare with null`,
  );
}

/** An expression of which only the truth matters, so that `&&` and `||` may mix types. */
export function condition(scope: Scope, expression: ts.Expression): Node {
  const node = withoutParentheses(expression);
  if (isOperation(node, AND)) return choice(condition(scope, node.left), condition(scope, node.right), ZERO);
  if (isOperation(node, OR)) return choice(condition(scope, node.left), ONE, condition(scope, node.right));
  return truth(scope.value(node), node);
}

export const negation = (scope: Scope, operand: ts.Expression): Value =>
  booleanValue(not(condition(scope, operand)));

export function toBoolean(scope: Scope, operand: ts.Expression): Value {
  return booleanValue(compare('!=', condition(scope, operand), ZERO));
}

function eitherType(a: Value, b: Value, at: ts.Node, expected?: ValueType): ValueType {
  const areBuffers = expected?.kind === 'buffer' && [a, b].every(({ type }) => commonType(type, expected));
  const type = areBuffers
    ? commonType(commonType(a.type, expected) as ValueType, b.type)
    : commonType(a.type, b.type);
  const types = `'${describe(a.type)}' or '${describe(b.type)}'`;
  return (
    type ?? refuse(at, `this gives either ${types}; give both sides one type, as in "x !== null && y > 0"`)
  );
}

export function conditional(scope: Scope, node: ts.ConditionalExpression, expected?: ValueType): Value {
  const test = condition(scope, node.condition);
  const [whenTrue, whenFalse] = [node.whenTrue, node.whenFalse].map((arm) => scope.expression(arm, expected));
  return {
    node: choice(test, whenTrue.node, whenFalse.node),
    type: eitherType(whenTrue, whenFalse, node, expected),
  };
}

/** Evaluates `right` only if `left` does not settle the matter. `operator` is `&&`, `||` or `??`. */
function shortCircuit(operator: string, left: Value, right: Node, at: ts.Node): Node {
  if (operator === '??' && !isReference(left.type)) return left.node;
  if (left.type.kind === 'boolean') {
    return operator === '&&' ? choice(left.node, right, ZERO) : choice(left.node, ONE, right);
  }
  return using([left.node], (node) => {
    const test = operator === '??' ? node : truth({ node, type: left.type }, at);
    return operator === '&&' ? choice(test, right, node) : choice(test, node, right);
  });
}

export function logical(
  scope: Scope,
  node: ts.BinaryExpression,
  operator: string,
  expected?: ValueType,
): Value {
  const left = scope.value(node.left, expected);
  const right = scope.value(node.right, expected ?? left.type);
  return { node: shortCircuit(operator, left, right.node, node.left), type: eitherType(left, right, node) };
}

/** `&&=`, `||=` and `??=`. */
export function logicalAssignment(scope: Scope, node: ts.BinaryExpression, operator: string): Value {
  const place = placeOf(scope, node.left);
  const { type } = place;
  const right = scope.valueAs(node.right, type);
  const updated = updatePlace(
    place,
    (slot) => shortCircuit(operator, { node: slot.read, type }, slot.write(right), node.left),
    right,
  );
  return { node: updated, type };
}
