/*
 * Strings that are put together with `+` or a template. Memory is never freed, so no string is made at run time:
 * either all the pieces are known beforehand, or they go straight to `print`, which is called for each.
 */
import ts from 'typescript';
import { isOperation, nameOf, withoutParentheses, type Callable } from '../../frontend/syntax';
import { binary, choice, constant, sequence, using } from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { convert, withoutNull } from '../types/conversions';
import { describe, fits, NUMBER, numberValue, STRING, type Value } from '../types/value-type';

export const NO_NEW_STRINGS =
  'a string cannot be built at run time; build it inside print(...), or fill a Uint8Array';
const LONGEST_STRING = 65_535;

export function stringLiteral(scope: Scope, node: ts.LiteralLikeNode): Value {
  return { node: scope.unit.strings.literal(node.text, node), type: STRING };
}

/** The values whose texts make up the expression's. One alone is the expression's value, and need not be a string. */
export function piecesOf(scope: Scope, expression: ts.Expression): Value[] {
  const node = withoutParentheses(expression);
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.flatMap((span) => [
      ...piecesOf(scope, span.expression),
      stringLiteral(scope, span.literal),
    ]);
    return [stringLiteral(scope, node.head), ...spans];
  }
  if (!isOperation(node, ts.SyntaxKind.PlusToken)) return [scope.value(node)];
  const pieces = [...piecesOf(scope, node.left), ...piecesOf(scope, node.right)];
  if (pieces.some(({ type }) => type.kind === 'string')) return pieces;
  const [left, right] = [convert(pieces[0], NUMBER, node.left), convert(pieces[1], NUMBER, node.right)];
  return [numberValue(binary('+', left, right))];
}

function knownText(scope: Scope, { node, type }: Value): string | undefined {
  if (node.kind !== 'constant') return scope.unit.strings.textOf(node);
  if (type.kind === 'number') return String(type.unsigned ? node.value >>> 0 : node.value);
  return type.kind === 'boolean' ? String(node.value !== 0) : undefined;
}

export function joinPieces(scope: Scope, pieces: Value[], at: ts.Node): Value {
  if (pieces.length === 1) return pieces[0];
  const text = pieces.map((piece) => knownText(scope, piece) ?? refuse(at, NO_NEW_STRINGS)).join('');
  if (text.length > LONGEST_STRING) refuse(at, `this string has over ${LONGEST_STRING} characters; split it`);
  return { node: scope.unit.strings.intern(text), type: STRING };
}

/** A call of libc's `print`. All the pieces are evaluated before the first is shown, as if they were joined. */
export function printPieces(scope: Scope, print: ts.FunctionDeclaration, text: ts.Expression): Node {
  const { unit } = scope;
  const printNumber = print
    .getSourceFile()
    .statements.filter(ts.isFunctionDeclaration)
    .find((each) => nameOf(each) === 'printNumber');
  const call = (callee: Callable, argument: Node): Node => ({
    kind: 'call',
    routine: unit.routine(callee, 1),
    args: [argument],
  });
  const word = (spelling: string): Node => unit.strings.intern(spelling);
  const show = ({ node, type }: Value): Node => {
    if (type.unsigned) {
      const [tens, units] = [
        binary('unsigned/', node, constant(10)),
        binary('unsigned%', node, constant(10)),
      ];
      return sequence(choice(tens, show(numberValue(tens))), show(numberValue(units)));
    }
    if (type.kind === 'number') return call(printNumber as Callable, node);
    if (type.kind === 'boolean') return call(print, choice(node, word('true'), word('false')));
    if (type.kind === 'boxed')
      return choice(node, show(withoutNull({ node, type })), call(print, word('null')));
    if (fits(type, STRING)) return call(print, choice(node, node, word('null')));
    return refuse(text, `cannot print '${describe(type)}'; print strings, numbers and booleans`);
  };
  const pieces = piecesOf(scope, text);
  if (pieces.every((piece) => knownText(scope, piece) !== undefined) || pieces.length === 1) {
    return call(print, convert(joinPieces(scope, pieces, text), STRING, text));
  }
  const shown = pieces.filter((piece) => knownText(scope, piece) !== '');
  return using(
    shown.map(({ node }) => node),
    (...held) => sequence(shown.map(({ type }, i) => show({ node: held[i], type }))),
  );
}
