/* Quotients and square roots, which may be fractions. They are taken only where an integer can stand for them. */
import ts from 'typescript';
import { isOperation, withoutParentheses } from '../../frontend/syntax';
import { binary, choice, compare, constant, not, ONE, sequence, using, ZERO } from '../../ir/build';
import type { Node } from '../../ir/nodes';
import type { Scope } from '../scope';
import { undefinedAsNull } from '../types/conversions';
import type { Value } from '../types/value-type';
import { divide, isNegative, magnitude, negatedIf, withBothHeld } from './unsigned';

export type Rounding = 'floor' | 'ceil' | 'round' | 'trunc';

function squareRootOf(scope: Scope, node: ts.Expression): ts.Expression | undefined {
  const isRoot = ts.isCallExpression(node) && scope.builtInName(node.expression) === 'Math.sqrt';
  return isRoot ? node.arguments[0] : undefined;
}

export function isInexact(scope: Scope, expression: ts.Expression): boolean {
  const node = withoutParentheses(expression);
  return isOperation(node, ts.SyntaxKind.SlashToken) || squareRootOf(scope, node) !== undefined;
}

function roundedQuotient(rounding: Rounding, left: Value, right: Value): Node {
  if (rounding === 'trunc') return divide('/', left, right);
  const known = right.node.kind === 'constant' && !left.type.unsigned ? right.node.value : 0;
  if (rounding === 'floor' && known > 0 && (known & (known - 1)) === 0)
    return binary('>>', left.node, constant(Math.log2(known)));
  const divideMagnitudes = (isBelowZero: Node, dividend: Node, divisor: Node): Node =>
    using([binary('unsigned%', dividend, divisor)], (rest) => {
      // A half is rounded up, which below zero is towards it.
      const goesOutwards = {
        floor: choice(rest, isBelowZero, ZERO),
        ceil: choice(rest, not(isBelowZero), ZERO),
        round: compare('below', binary('-', divisor, rest), binary('+', rest, not(isBelowZero))),
      }[rounding];
      return negatedIf(isBelowZero, binary('+', binary('unsigned/', dividend, divisor), goesOutwards));
    });
  return withBothHeld(left, right, (a, b) =>
    using([binary('^', isNegative(a), isNegative(b)), magnitude(a), magnitude(b)], divideMagnitudes),
  );
}

export function rounded(scope: Scope, rounding: Rounding, expression: ts.Expression): Node {
  const node = withoutParentheses(expression);
  if (isOperation(node, ts.SyntaxKind.SlashToken)) {
    return roundedQuotient(rounding, scope.numeric(node.left), scope.numeric(node.right));
  }
  const square = squareRootOf(scope, node);
  if (square === undefined) return scope.number(node);
  const root = rounding === 'trunc' ? 'floor' : rounding;
  return scope.unit.libc(`${root}SquareRoot`, scope.number(square));
}

/** `Number.isInteger`. */
export function isInteger(scope: Scope, expression: ts.Expression): Node {
  const node = withoutParentheses(expression);
  if (isOperation(node, ts.SyntaxKind.SlashToken)) {
    const [left, right] = [scope.numeric(node.left), scope.numeric(node.right)];
    return withBothHeld(left, right, (a, b) => choice(b.node, not(divide('%', a, b)), ZERO));
  }
  const square = squareRootOf(scope, node);
  if (square) return scope.unit.libc('isSquare', scope.number(square));
  const { node: word, type } = undefinedAsNull(scope.maybe(node));
  if (type.kind === 'boxed' && type.inner.kind === 'number') return compare('!=', word, ZERO);
  return sequence(word, type.kind === 'number' ? ONE : ZERO);
}
