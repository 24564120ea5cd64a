/* Arithmetic and comparisons. */
import ts from 'typescript';
import { withoutParentheses } from '../../frontend/syntax';
import { binary, choice, compare, constant, not, ONE, using, ZERO } from '../../ir/build';
import type { Node, Operator, Relation } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { convert, notNull, unbox, undefinedAsNull, withoutNull } from '../types/conversions';
import {
  booleanValue,
  canBeNull,
  commonType,
  contrast,
  describe,
  NUMBER,
  numberValue,
  type Value,
} from '../types/value-type';
import { DIVISION_ADVICE, negate, power } from './math';
import { chainOrNull } from './optional-chains';
import { isInexact, rounded, type Rounding } from './rounding';
import { joinPieces, piecesOf } from './text';
import { compareNumbers, divide } from './unsigned';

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

export function operand(scope: Scope, operator: string, node: ts.Expression): Value {
  if (!BITWISE.includes(operator)) return scope.numeric(node);
  return numberValue(isInexact(scope, node) ? rounded(scope, 'trunc', node) : scope.bits(node));
}

export function applyOperator(
  scope: Scope,
  operator: string,
  left: Value,
  right: Value,
  at: ts.BinaryExpression,
): Value {
  if (operator === '/') return refuse(at.operatorToken, `a division can give a fraction; ${DIVISION_ADVICE}`);
  if (operator === '%') return numberValue(divide(operator, left, right));
  if (operator === '**') return numberValue(power(scope, left.node, right.node, at));
  const clearsTopBit = right.node.kind === 'constant' && (right.node.value & 31) !== 0;
  const type = { ...NUMBER, unsigned: operator === '>>>' && !clearsTopBit };
  return { node: binary(operator as Operator, left.node, right.node), type };
}

export function arithmetic(scope: Scope, node: ts.BinaryExpression): Value {
  const operator = operatorOf(node);
  if (operator === '+') return joinPieces(scope, piecesOf(scope, node), node);
  const [left, right] = [node.left, node.right].map((side) => operand(scope, operator, side));
  return applyOperator(scope, operator, left, right, node);
}

export const isComparison = (node: ts.BinaryExpression): boolean => RELATIONS.has(operatorOf(node));

/** Two boxes may differ and yet hold the same value. */
function boxesEqual(left: Value, right: Value): Node {
  return using([left.node, right.node], (a, b) => {
    const values = [
      { ...left, node: a },
      { ...right, node: b },
    ];
    const [hasLeft, hasRight] = values.map(({ node, type }) => (type.kind === 'boxed' ? node : ONE));
    const equal = compareNumbers('==', withoutNull(values[0]), withoutNull(values[1]));
    return choice(hasLeft, choice(hasRight, equal, ZERO), not(hasRight));
  });
}

export function compareValues(relation: Relation, left: Value, right: Value, at: ts.Node): Node {
  const type = commonType(left.type, right.type);
  if (type === undefined) {
    const types = contrast(left.type, right.type).join("' with '");
    return refuse(at, `cannot compare '${types}'; compare two values of the same type`);
  }
  if (type.kind === 'optional') {
    const [a, b] = [left, right].map((each) =>
      (each.type.kind === 'optional' ? undefinedAsNull : notNull)(each),
    );
    return compareValues(relation, a, b, at);
  }
  if (relation !== '==' && relation !== '!=') {
    const isOrdered = type.kind === 'number' || type.kind === 'boolean' || type.kind === 'boxed';
    if (isOrdered) return compareNumbers(relation, withoutNull(left), withoutNull(right));
    return refuse(at, `'${describe(type)}' has no order; compare numbers, such as those from charCodeAt`);
  }
  if (type.kind !== 'boxed') return compareNumbers(relation, left, right);
  const hasNull = left.type.kind === 'null' || right.type.kind === 'null';
  if (hasNull) return compare(relation, convert(left, type, at), convert(right, type, at));
  return relation === '==' ? boxesEqual(left, right) : not(boxesEqual(left, right));
}

export function comparison(scope: Scope, node: ts.BinaryExpression): Value {
  const relation = RELATIONS.get(operatorOf(node)) as Relation;
  const chain = withoutParentheses(node.left);
  const isEquality = relation === '==' || relation === '!=';
  const mayStopShort = ts.isOptionalChain(chain) && isEquality;
  const side = (operand: ts.Expression, rounding: Rounding): Value => {
    if (isEquality)
      return operatorOf(node).length === 2 ? undefinedAsNull(scope.maybe(operand)) : scope.maybe(operand);
    // An integer is below a fraction exactly if it is below the fraction's ceiling, and so on.
    const isRounded = isInexact(scope, operand) && (operand === node.right || !isInexact(scope, node.right));
    return isRounded ? numberValue(rounded(scope, rounding, operand)) : scope.value(operand);
  };
  const isBelow = relation === '<' || relation === '>=';
  const left = mayStopShort ? chainOrNull(scope, chain) : side(node.left, isBelow ? 'floor' : 'ceil');
  const right = side(node.right, isBelow ? 'ceil' : 'floor');
  if (mayStopShort && canBeNull(right.type) && right.node.kind !== 'address') {
    refuse(
      node.operatorToken,
      '\'?.\' can give undefined, which is not null; add "?? null" before you compare',
    );
  }
  return booleanValue(compareValues(relation, left, right, node.operatorToken));
}

/** `+x`, `-x` and `~x`. */
export function unaryArithmetic(scope: Scope, node: ts.PrefixUnaryExpression): Value {
  const { operator, operand: inner } = node;
  if (operator === ts.SyntaxKind.TildeToken)
    return numberValue(binary('^', operand(scope, '^', inner).node, constant(-1)));
  if (operator === ts.SyntaxKind.PlusToken) return toNumber(scope, inner);
  const isLowest = ts.isNumericLiteral(inner) && Number(inner.text) === 2 ** 31;
  return numberValue(negate(isLowest ? scope.bits(inner) : toNumber(scope, inner).node));
}

export function toNumber(scope: Scope, node: ts.Expression): Value {
  const value = scope.value(node);
  if (value.type.kind === 'boxed')
    return numberValue(using([value.node], (held) => choice(held, unbox(held), ZERO)));
  return numberValue(value.type.kind === 'boolean' ? value.node : convert(value, NUMBER, node));
}
