/* Sends each kind of expression to the module that lowers it. */
import ts from 'typescript';
import { isOperation, withoutParentheses } from '../../frontend/syntax';
import { choice, constant, not, NOTHING, ONE, sequence, ZERO } from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { quote, refuse } from '../../refuse';
import type { Scope } from '../scope';
import { objectLiteral } from '../storage/objects';
import { convertKeepingNull, refuseLargeNumber } from '../types/conversions';
import { booleanValue, numberValue, VOID, type Value, type ValueType } from '../types/value-type';
import { readAccess } from './access';
import { arrayLiteral } from './arrays';
import { assignment, compoundAssignment, increment, parallelAssignment } from './assignments';
import { callExpression, newExpression } from './calls';
import { condition, conditional, logical, logicalAssignment } from './logic';
import { arithmetic, comparison, isComparison, operatorOf, unaryArithmetic } from './operators';
import { withOptionalChain } from './optional-chains';
import { joinPieces, piecesOf, stringLiteral } from './text';

const Kind = ts.SyntaxKind;
const LOGICAL = ['&&', '||', '??'];

export function lowerExpression(scope: Scope, node: ts.Expression, expected?: ValueType): Value {
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return readAccess(scope, node);
  }
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node)) {
    return scope.expression(node.expression, expected);
  }
  if (ts.isAssertionExpression(node)) return cast(scope, node, expected);
  if (ts.isBinaryExpression(node)) return binaryExpression(scope, node, expected);
  if (ts.isPrefixUnaryExpression(node)) return prefixExpression(scope, node);
  if (ts.isPostfixUnaryExpression(node)) return increment(scope, node, true);
  if (ts.isConditionalExpression(node)) return conditional(scope, node, expected);
  if (ts.isCallExpression(node)) return callExpression(scope, node, expected);
  if (ts.isNewExpression(node)) return newExpression(scope, node, expected);
  if (ts.isArrayLiteralExpression(node)) return arrayLiteral(scope, node, expected);
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(scope, node, expected);
  if (ts.isTemplateExpression(node)) return joinPieces(scope, piecesOf(scope, node), node);
  if (ts.isVoidExpression(node)) return { node: effect(scope, node.expression), type: VOID };
  if (ts.isStringLiteralLike(node)) return stringLiteral(scope, node);
  if (ts.isNumericLiteral(node)) return numericLiteral(node);
  return keyword(scope, node);
}

function keyword(scope: Scope, node: ts.Expression): Value {
  if (node.kind === Kind.TrueKeyword) return booleanValue(ONE);
  if (node.kind === Kind.FalseKeyword) return booleanValue(ZERO);
  if (node.kind === Kind.NullKeyword) return { node: ZERO, type: { kind: 'null' } };
  if (node.kind === Kind.ThisKeyword) {
    return (
      scope.self ?? refuse(node, "'this' is an object only in a method; use a parameter or the class's name")
    );
  }
  return refuse(node, `${quote(node)} is not supported; see docs/writing-programs.md for what is`);
}

function numericLiteral(node: ts.NumericLiteral): Value {
  const value = Number(node.text);
  if (value === (value | 0)) return numberValue(constant(value));
  if (value % 1 > 0) {
    refuse(
      node,
      `${quote(node)} is not an integer; count in smaller units, such as 1/256ths, and divide at the end`,
    );
  }
  return Number.isSafeInteger(value)
    ? { node: constant(value), type: { kind: 'bits' } }
    : refuseLargeNumber(node);
}

/** A cast changes nothing under Node, so it may not change a layout here. */
function cast(scope: Scope, node: ts.AssertionExpression, expected?: ValueType): Value {
  if (ts.isConstTypeReference(node.type)) return scope.expression(node.expression, expected);
  const type = scope.unit.types.of(node.type);
  return convertKeepingNull(scope.value(node.expression, type), type, node);
}

function prefixExpression(scope: Scope, node: ts.PrefixUnaryExpression): Value {
  if (node.operator === Kind.ExclamationToken) return booleanValue(not(condition(scope, node.operand)));
  const steps = node.operator === Kind.PlusPlusToken || node.operator === Kind.MinusMinusToken;
  return steps ? increment(scope, node, false) : unaryArithmetic(scope, node);
}

function binaryExpression(scope: Scope, node: ts.BinaryExpression, expected?: ValueType): Value {
  const operator = operatorOf(node);
  if (isComparison(node)) return comparison(scope, node);
  if (LOGICAL.includes(operator)) return logical(scope, node, operator, expected);
  if (LOGICAL.includes(operator.slice(0, -1))) return logicalAssignment(scope, node, operator.slice(0, -1));
  if (operator === '=') {
    const { left, right } = node;
    return ts.isArrayLiteralExpression(left)
      ? parallelAssignment(scope, left, right)
      : assignment(scope, node);
  }
  if (operator.endsWith('=')) return compoundAssignment(scope, node);
  if (operator !== ',') return arithmetic(scope, node);
  const first = effect(scope, node.left);
  const last = scope.expression(node.right, expected);
  return { node: sequence(first, last.node), type: last.type };
}

/** An expression whose value is thrown away, so that its parts may have any types. */
export function effect(scope: Scope, expression: ts.Expression): Node {
  const node = withoutParentheses(expression);
  if (ts.isPostfixUnaryExpression(node)) return increment(scope, node, false).node;
  if (ts.isConditionalExpression(node)) {
    return choice(
      condition(scope, node.condition),
      effect(scope, node.whenTrue),
      effect(scope, node.whenFalse),
    );
  }
  if (isOperation(node, Kind.CommaToken))
    return sequence(effect(scope, node.left), effect(scope, node.right));
  if (isOperation(node, Kind.AmpersandAmpersandToken)) {
    return choice(condition(scope, node.left), effect(scope, node.right));
  }
  if (isOperation(node, Kind.BarBarToken)) {
    return choice(condition(scope, node.left), NOTHING, effect(scope, node.right));
  }
  const lower = (): Node => scope.expression(node).node;
  return ts.isOptionalChain(node) ? withOptionalChain(scope, node, lower, ZERO) : lower();
}
