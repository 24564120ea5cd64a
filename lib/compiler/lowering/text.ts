/* Strings that are put together from pieces. */
import ts from 'typescript';
import { refuse } from '../refuse';
import type { Scope } from './scope';
import { STRING, type Value } from './types';

function knownText(scope: Scope, { node, type }: Value): string | undefined {
  if (node.kind !== 'constant') return scope.unit.strings.textOf(node);
  if (type.kind === 'number') return String(node.value);
  return type.kind === 'boolean' ? String(node.value !== 0) : undefined;
}

/** Only what is known before the program runs can be joined, because memory is never freed. */
export function joinStrings(scope: Scope, pieces: Value[], at: ts.Node): Value {
  const texts = pieces.map((piece) => knownText(scope, piece));
  if (texts.includes(undefined)) {
    refuse(
      at,
      'a string cannot be built at run time; show its pieces one after another with print and printNumber',
    );
  }
  return { node: scope.unit.strings.intern(texts.join('')), type: STRING };
}

export function stringLiteral(scope: Scope, node: ts.LiteralLikeNode): Value {
  return { node: scope.unit.strings.literal(node.text, node), type: STRING };
}

export function templatePieces(scope: Scope, { head, templateSpans }: ts.TemplateExpression): Value[] {
  const rest = templateSpans.flatMap((span) => [
    scope.value(span.expression),
    stringLiteral(scope, span.literal),
  ]);
  return [stringLiteral(scope, head), ...rest];
}
