/* `Math`, division and powers. */
import ts from 'typescript';
import { LIBC_NAME } from '../../frontend/host';
import { isOperation, userOf } from '../../frontend/syntax';
import {
  assign,
  binary,
  choice,
  compare,
  constant,
  newLocal,
  NOTHING,
  ONE,
  repeat,
  sequence,
  using,
  ZERO,
} from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { demand } from '../storage/string-pool';
import { rounded } from './rounding';

export const DIVISION_ADVICE = 'write Math.floor(a / b), Math.trunc(a / b) or (a / b) | 0 for each';

export const minimum = (a: Node, b: Node): Node => using([a, b], (x, y) => choice(compare('<', x, y), x, y));
export const maximum = (a: Node, b: Node): Node => using([a, b], (x, y) => choice(compare('>', x, y), x, y));
export const negate = (value: Node): Node => binary('-', ZERO, value);

const absolute = (value: Node): Node => using([value], (x) => choice(compare('<', x, ZERO), negate(x), x));
const sign = (value: Node): Node =>
  using([value], (x) => binary('-', compare('>', x, ZERO), compare('<', x, ZERO)));

/** Whether what takes the value of `node` drops a fraction, as `| 0` and `Math.trunc` do. `**=` keeps it. */
function isTruncated(scope: Scope, node: ts.Node): boolean {
  if (isOperation(node, ts.SyntaxKind.AsteriskAsteriskEqualsToken)) return false;
  const user = userOf(node);
  if (ts.isPrefixUnaryExpression(user)) return user.operator === ts.SyntaxKind.TildeToken;
  if (ts.isCallExpression(user)) return scope.builtInName(user.expression) === 'Math.trunc';
  return ts.isBinaryExpression(user) && /^([&|^]|<<|>>>?)=?$/.test(user.operatorToken.getText());
}

/** By repeated squaring. A negative exponent gives a fraction, unless the base is 1 or -1. */
export function power(scope: Scope, baseNode: Node, exponentNode: Node, at: ts.Node): Node {
  if (exponentNode.kind === 'constant') {
    if (exponentNode.value < 0) refuse(at, 'a negative power is a fraction; divide by the positive power');
    if (baseNode.kind === 'constant') return constantPower(baseNode.value, exponentNode.value);
  }
  const [base, exponent, result] = [newLocal(), newLocal(), newLocal()];
  const round = sequence(
    choice(binary('&', exponent, ONE), assign(result, binary('*', result, base))),
    assign(base, binary('*', base, base)),
    assign(exponent, binary('>>>', exponent, ONE)),
  );
  const invert = assign(base, binary('/', ONE, base));
  const whenNegative = isTruncated(scope, at)
    ? invert
    : demand(invert, 'a negative exponent gives a fraction');
  return sequence(
    [assign(base, baseNode), assign(exponent, exponentNode), assign(result, ONE)],
    exponentNode.kind === 'constant' ? NOTHING : choice(compare('<', exponent, ZERO), whenNegative),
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
      return power(scope, scope.number(first), scope.number(second), call);
    case 'floor':
    case 'ceil':
    case 'round':
    case 'trunc':
      return rounded(scope, name, first);
    case 'min':
    case 'max':
      if (first === undefined) refuse(call, `Math.${name}() is infinite; give it at least one number`);
      return call.arguments.map((each) => scope.number(each)).reduce(name === 'min' ? minimum : maximum);
    case 'sqrt':
      return refuse(call, 'a square root can be a fraction; write Math.floor(Math.sqrt(n))');
    case 'random':
      return refuse(
        call,
        `Math.random gives a fraction; import random from '${LIBC_NAME}', and write random(n)`,
      );
    default:
      return refuse(call, `Math.${name} is not supported; use a table of integers, or write a loop`);
  }
}
