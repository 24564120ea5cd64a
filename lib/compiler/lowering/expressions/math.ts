/* `Math`, division and powers. */
import ts from 'typescript';
import { isOperation, withoutParentheses } from '../../frontend/syntax';
import {
  assign,
  binary,
  choice,
  compare,
  constant,
  newLocal,
  ONE,
  repeat,
  sequence,
  using,
  ZERO,
} from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { divide } from './unsigned';

export const DIVISION_ADVICE = 'write Math.trunc(a / b) or (a / b) | 0';

export const minimum = (a: Node, b: Node): Node => using([a, b], (x, y) => choice(compare('<', x, y), x, y));
export const maximum = (a: Node, b: Node): Node => using([a, b], (x, y) => choice(compare('>', x, y), x, y));
export const negate = (value: Node): Node => binary('-', ZERO, value);

const absolute = (value: Node): Node => using([value], (x) => choice(compare('<', x, ZERO), negate(x), x));
const sign = (value: Node): Node =>
  using([value], (x) => binary('-', compare('>', x, ZERO), compare('<', x, ZERO)));

/** The quotient, if `node` is a division. Call it only where the program drops the fraction. */
export function quotient(scope: Scope, node: ts.Expression): Node | undefined {
  const inner = withoutParentheses(node);
  if (!isOperation(inner, ts.SyntaxKind.SlashToken)) return undefined;
  return divide('/', scope.numeric(inner.left), scope.numeric(inner.right));
}

/** By repeated squaring. A negative exponent gives the whole part of the reciprocal. */
export function power(baseNode: Node, exponentNode: Node, at: ts.Node): Node {
  if (exponentNode.kind === 'constant') {
    if (exponentNode.value < 0) refuse(at, `a negative power is a fraction; ${DIVISION_ADVICE}`);
    if (baseNode.kind === 'constant') return constantPower(baseNode.value, exponentNode.value);
  }
  const [base, exponent, result] = [newLocal(), newLocal(), newLocal()];
  const round = sequence(
    choice(binary('&', exponent, ONE), assign(result, binary('*', result, base))),
    assign(base, binary('*', base, base)),
    assign(exponent, binary('>>>', exponent, ONE)),
  );
  return sequence(
    [assign(base, baseNode), assign(exponent, exponentNode), assign(result, ONE)],
    choice(compare('<', exponent, ZERO), assign(base, binary('/', ONE, base))),
    repeat(exponent, round),
    result,
  );
}

function constantPower(base: number, exponent: number): Node {
  let result = 1;
  for (let rest = exponent, square = base; rest > 0; rest >>= 1, square = Math.imul(square, square)) {
    if (rest & 1) result = Math.imul(result, square);
  }
  return constant(result);
}

export function callMath(scope: Scope, name: string, call: ts.CallExpression): Node {
  const [first, second] = call.arguments;
  switch (name) {
    case 'abs':
      return absolute(scope.number(first));
    case 'sign':
      return sign(scope.number(first));
    case 'imul':
      return binary('*', scope.bits(first), scope.bits(second));
    case 'pow':
      return power(scope.number(first), scope.number(second), call);
    case 'trunc':
      return quotient(scope, first) ?? scope.number(first);
    case 'min':
    case 'max':
      if (first === undefined) refuse(call, `Math.${name}() is infinite; give it at least one number`);
      return call.arguments.map((each) => scope.number(each)).reduce(name === 'min' ? minimum : maximum);
    case 'floor':
    case 'ceil':
    case 'round':
      return refuse(
        call,
        `Math.${name} is not supported, for every number is an integer; to divide, ${DIVISION_ADVICE}`,
      );
    case 'random':
      return refuse(
        call,
        'Math.random is not supported; keep a seed, and step it with Math.imul(seed, 1103515245) + 12345',
      );
    default:
      return refuse(
        call,
        `Math.${name} is not supported; use a table of integers, or abs, min, max, sign, imul, pow, trunc`,
      );
  }
}
