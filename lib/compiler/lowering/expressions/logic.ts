/* Truth, and the operators that evaluate only some of their operands. */
import ts from 'typescript';
import { isOperation, withoutParentheses } from '../../frontend/syntax';
import { binary, choice, compare, ONE, using, ZERO } from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { updatePlace, type Slot } from '../storage/places';
import { lengthOf } from '../storage/sequences';
import { convert, notNull, undefinedAsNull, withoutNull } from '../types/conversions';
import {
  booleanValue,
  bufferKinds,
  canBeNull,
  commonType,
  describe,
  NULL,
  UNDEFINED,
  type Value,
  type ValueType,
} from '../types/value-type';
import { placeOf } from './access';
import { chainOrNull, withOptionalChain } from './optional-chains';

const { AmpersandAmpersandToken: AND, BarBarToken: OR } = ts.SyntaxKind;

const OBJECT_KINDS = ['class', 'record', 'array', 'Uint8Array', 'Int32Array'];

/** A word that is 0 exactly if JavaScript takes the value as false. */
function truth(value: Value, at: ts.Node): Node {
  const { node, type } = undefinedAsNull(value);
  if (type.kind === 'string') return using([node], (string) => choice(string, lengthOf(string), ZERO));
  // Null is 0 and a boxed zero is 1.
  if (type.kind === 'boxed') return binary('>>>', node, ONE);
  if (!bufferKinds(type).includes('string')) return node;
  return refuse(at, `the truth of '${describe(type)}' depends on which it is; compare it with null`);
}

/** An expression of which only the truth matters, so that `&&` and `||` may mix types. */
export function condition(scope: Scope, expression: ts.Expression): Node {
  const node = withoutParentheses(expression);
  if (isOperation(node, AND)) return choice(condition(scope, node.left), condition(scope, node.right), ZERO);
  if (isOperation(node, OR)) return choice(condition(scope, node.left), ONE, condition(scope, node.right));
  if (ts.isConditionalExpression(node)) {
    return choice(
      condition(scope, node.condition),
      condition(scope, node.whenTrue),
      condition(scope, node.whenFalse),
    );
  }
  const test = (): Node => truth(scope.maybe(node), node);
  return ts.isOptionalChain(node) ? withOptionalChain(scope, node, test, ZERO) : test();
}

export function toBoolean(scope: Scope, operand: ts.Expression): Value {
  return booleanValue(compare('!=', condition(scope, operand), ZERO));
}

function eitherType(a: ValueType, b: ValueType, at: ts.Node): ValueType {
  const types = `'${describe(a)}' or '${describe(b)}'`;
  return (
    commonType(a, b) ??
    refuse(at, `this gives either ${types}; give both sides one type, as in "x !== null && y > 0"`)
  );
}

export function conditional(scope: Scope, node: ts.ConditionalExpression, expected?: ValueType): Value {
  const test = condition(scope, node.condition);
  const [a, b] = [node.whenTrue, node.whenFalse].map((arm) => scope.expression(arm, expected));
  const type = eitherType(a.type, b.type, node);
  return { node: choice(test, convert(a, type, node.whenTrue), convert(b, type, node.whenFalse)), type };
}

/** What `left` gives if it settles `&&`, `||` or `??`. Only for the first can that be null. */
function settled(operator: string, left: Value): Value {
  if (operator !== '&&') return left.type.kind === 'optional' ? notNull(left) : withoutNull(left);
  // An object is never false, so it was missing.
  if (!OBJECT_KINDS.includes(undefinedAsNull(left).type.kind)) return left;
  return { node: ZERO, type: left.type.kind === 'optional' ? UNDEFINED : NULL };
}

/** Evaluates `right`, which is of the result's type, only if `left` does not settle the matter. */
function shortCircuit(operator: string, left: Value, right: Value, at: ts.Node): Node {
  const leftResult = (node: Node): Node => convert(settled(operator, { ...left, node }), right.type, at);
  if (operator === '??' && !canBeNull(left.type)) return leftResult(left.node);
  const pick = (test: Node, kept: Node): Node =>
    operator === '&&'
      ? choice(test, right.node, leftResult(kept))
      : choice(test, leftResult(kept), right.node);
  if (left.type.kind === 'boolean') return pick(left.node, operator === '&&' ? ZERO : ONE);
  return using([left.node], (node) => pick(operator === '??' ? node : truth({ ...left, node }, at), node));
}

export function logical(
  scope: Scope,
  node: ts.BinaryExpression,
  operator: string,
  expected?: ValueType,
): Value {
  const chain = withoutParentheses(node.left);
  const isChain = operator !== '&&' && ts.isOptionalChain(chain);
  const left = isChain ? chainOrNull(scope, chain) : scope.maybe(node.left, expected);
  const right = scope.maybe(node.right, expected ?? left.type);
  const type = eitherType(settled(operator, left).type, right.type, node);
  const converted = { node: convert(right, type, node.right), type };
  return { node: shortCircuit(operator, left, converted, node.left), type };
}

/** `&&=`, `||=` and `??=`. */
export function logicalAssignment(scope: Scope, node: ts.BinaryExpression, operator: string): Value {
  const place = placeOf(scope, node.left);
  const { type } = place;
  const right = scope.valueAs(node.right, type);
  const update = (slot: Slot): Node =>
    shortCircuit(operator, { node: slot.read, type }, { node: slot.write(right), type }, node.left);
  return { node: updatePlace(place, update, right), type };
}
