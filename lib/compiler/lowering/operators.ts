/* Arithmetic, comparisons and assignments. */
import ts from 'typescript';
import { assign, binary, compare, constant, newLocal, ONE, sequence } from '../ir/build';
import type { Node, Operator, Relation } from '../ir/nodes';
import { refuse } from '../refuse';
import { placeOf } from './access';
import { DIVISION_ADVICE, negate, power, quotient } from './math';
import { updatePlace, writePlace, type Place } from './places';
import { convert, type Scope } from './scope';
import { withoutParentheses } from './syntax';
import { booleanValue, commonType, describe, NUMBER, numberValue, VOID, type Value } from './types';
import { joinStrings } from './text';

const BITWISE = ['&', '|', '^', '<<', '>>', '>>>'];
const RELATIONS = new Map<string, Relation>([
  ['===', '=='],
  ['==', '=='],
  ['!==', '!='],
  ['!=', '!='],
  ['<', '<'],
  ['<=', '<='],
  ['>', '>'],
  ['>=', '>='],
]);

export const operatorOf = (node: ts.BinaryExpression): string =>
  ts.tokenToString(node.operatorToken.kind) as string;

function operand(scope: Scope, operator: string, node: ts.Expression): Node {
  return BITWISE.includes(operator) ? scope.bits(node) : scope.number(node);
}

function apply(operator: string, left: Node, right: Node, at: ts.BinaryExpression): Node {
  if (operator === '/') return refuse(at.operatorToken, `a division can give a fraction; ${DIVISION_ADVICE}`);
  return operator === '**' ? power(left, right, at) : binary(operator as Operator, left, right);
}

export function arithmetic(scope: Scope, node: ts.BinaryExpression): Value {
  const operator = operatorOf(node);
  if (operator === '+') {
    const [left, right] = [scope.value(node.left), scope.value(node.right)];
    if (left.type.kind === 'string' || right.type.kind === 'string')
      return joinStrings(scope, [left, right], node);
    return numberValue(binary('+', convert(left, NUMBER, node.left), convert(right, NUMBER, node.right)));
  }
  const truncates = operator === '|' && withoutParentheses(node.right).getText() === '0';
  const left = (truncates ? quotient(scope, node.left) : undefined) ?? operand(scope, operator, node.left);
  return numberValue(apply(operator, left, operand(scope, operator, node.right), node));
}

export const isComparison = (node: ts.BinaryExpression): boolean => RELATIONS.has(operatorOf(node));

export function compareValues(relation: Relation, left: Value, right: Value, at: ts.Node): Node {
  const type = commonType(left.type, right.type);
  if (type === undefined) {
    const types = `'${describe(left.type)}' with '${describe(right.type)}'`;
    return refuse(at, `cannot compare ${types}; compare two values of the same type`);
  }
  if (relation !== '==' && relation !== '!=' && type.kind !== 'number' && type.kind !== 'boolean') {
    return refuse(at, `'${describe(type)}' has no order; compare numbers, such as those from charCodeAt`);
  }
  return compare(relation, left.node, right.node);
}

export function comparison(scope: Scope, node: ts.BinaryExpression): Value {
  const relation = RELATIONS.get(operatorOf(node)) as Relation;
  return booleanValue(
    compareValues(relation, scope.value(node.left), scope.value(node.right), node.operatorToken),
  );
}

/** `+x`, `-x` and `~x`. */
export function sign(scope: Scope, node: ts.PrefixUnaryExpression): Value {
  const { operator, operand: inner } = node;
  if (operator === ts.SyntaxKind.TildeToken) return numberValue(binary('^', scope.bits(inner), constant(-1)));
  if (operator === ts.SyntaxKind.PlusToken) return toNumber(scope, inner);
  const isLowest = ts.isNumericLiteral(inner) && Number(inner.text) === 2 ** 31;
  return numberValue(negate(isLowest ? scope.bits(inner) : toNumber(scope, inner).node));
}

export function toNumber(scope: Scope, node: ts.Expression): Value {
  const value = scope.value(node);
  return numberValue(value.type.kind === 'boolean' ? value.node : convert(value, NUMBER, node));
}

export function assignment(scope: Scope, node: ts.BinaryExpression): Value {
  const place = placeOf(scope, node.left);
  const value = scope.value(node.right, place.type);
  return { node: writePlace(place, convert(value, place.type, node.right)), type: value.type };
}

/** `[a, b] = [b, a]`, which makes no array. */
export function parallelAssignment(
  scope: Scope,
  targets: ts.ArrayLiteralExpression,
  source: ts.Expression,
): Value {
  if (!ts.isArrayLiteralExpression(source) || source.elements.length !== targets.elements.length) {
    return refuse(
      source,
      'write as many values as targets, as in [a, b] = [b, a], or assign them one by one',
    );
  }
  const places = targets.elements.map((target) => placeOf(scope, target));
  const values = places.map((place, position) => scope.valueAs(source.elements[position], place.type));
  const copies = values.map(newLocal);
  const saves = values.map((value, position) => assign(copies[position], value));
  return {
    node: sequence(
      saves,
      places.map((place, position) => writePlace(place, copies[position])),
    ),
    type: VOID,
  };
}

function numericPlace(scope: Scope, node: ts.Expression): Place {
  const place = placeOf(scope, node);
  if (place.type.kind === 'number') return place;
  return refuse(node, 'a string cannot be built at run time; print its pieces one after another');
}

export function compoundAssignment(scope: Scope, node: ts.BinaryExpression): Value {
  const operator = operatorOf(node).slice(0, -1);
  const place = numericPlace(scope, node.left);
  const right = operand(scope, operator, node.right);
  return numberValue(
    updatePlace(place, (slot) => slot.write(apply(operator, slot.read, right, node)), right),
  );
}

/** `++` and `--`. `givesOld` is false where nothing looks at a postfix operator's value. */
export function step(
  scope: Scope,
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
  givesOld: boolean,
): Value {
  const stepped = (value: Node): Node =>
    binary(node.operator === ts.SyntaxKind.PlusPlusToken ? '+' : '-', value, ONE);
  return numberValue(
    updatePlace(numericPlace(scope, node.operand), (slot) => {
      if (!givesOld) return slot.write(stepped(slot.read));
      const old = newLocal();
      return sequence(assign(old, slot.read), slot.write(stepped(old)), old);
    }),
  );
}
