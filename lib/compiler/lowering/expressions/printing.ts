/* `print`, `console.log` and `throw`, which take a text piece by piece. */
import ts from 'typescript';
import { AbortReason } from '../../../abi/aborts';
import { withoutParentheses } from '../../frontend/syntax';
import { binary, check, NOTHING, sequence, using, ZERO } from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { demand } from '../storage/string-pool';
import { convert } from '../types/conversions';
import { STRING } from '../types/value-type';
import {
  append,
  isPlain,
  joinedIfKnown,
  knownText,
  piecesOf,
  refuseControls,
  spell,
  withText,
  word,
} from './text';

/** All the pieces are evaluated before the first is shown, as if they were joined. Plain ones need no buffer. */
export function print(scope: Scope, text: ts.Expression): Node {
  const pieces = joinedIfKnown(scope, piecesOf(scope, text), text);
  if (isPlain(pieces)) return scope.unit.libc('print', convert(pieces[0], STRING, text));
  if (pieces.some((piece) => piece.appends))
    return withText(scope, (start) => [append(scope, pieces, text), scope.unit.libc('printFrom', start)]);
  const show = (node: Node, i: number): Node => spell(scope, 'print', { ...pieces[i], node }, text);
  const nodes = pieces.map(({ node }) => node);
  return using(nodes, (...held) => sequence(held.map(show)));
}

export function consoleLog(scope: Scope, call: ts.CallExpression): Node {
  const [first = [], ...others] = call.arguments.map((each) => piecesOf(scope, each));
  const rest = [...others.flatMap((pieces) => [word(scope, ' '), ...pieces]), word(scope, '\n')];
  // Under Node, a first text that others follow is a format.
  const format = others.length > 0 ? first.map((piece) => knownText(scope, piece)) : [];
  if (/%[sdifjoOc%]/.test(format.map((text) => text ?? '0').join('')))
    refuse(call.arguments[0], 'a % format is not supported; write a template, as in `${n} left`');
  const line = joinedIfKnown(scope, [...first, ...rest], call);
  refuseControls(scope, line, call);
  if (isPlain(line)) return scope.unit.libc('print', line[0].node);
  return withText(scope, (start) => [
    append(scope, first, call),
    format.includes(undefined) ? scope.unit.libc('forbidFormat', start) : NOTHING,
    append(scope, rest, call),
    scope.unit.libc('printFrom', start),
  ]);
}

/** Nothing can catch it, so it kills the process. */
export function throwStatement(scope: Scope, { expression }: ts.ThrowStatement): Node {
  const error = withoutParentheses(expression);
  const made = ts.isNewExpression(error) || ts.isCallExpression(error) ? error : undefined;
  const [name, [text, options]] = [made && scope.builtInName(made.expression), made?.arguments ?? []];
  if (!name?.endsWith('Error') || options)
    return refuse(error, "only a new error with a message can be thrown; write throw new Error('...')");
  const message = text ? [word(scope, `${name}: `), ...piecesOf(scope, text)] : [word(scope, name)];
  const pieces = joinedIfKnown(scope, message, error);
  if (isPlain(pieces)) return demand(ZERO, knownText(scope, pieces[0]) as string);
  return withText(scope, (start) => {
    const span = [scope.unit.libc('textAddress', start), binary('-', scope.unit.libc('textEnd'), start)];
    return [
      append(scope, pieces, error),
      using(span, (...held) => check(ZERO, AbortReason.Message, ...held)),
    ];
  });
}
