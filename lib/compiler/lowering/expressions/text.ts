/*
 * Strings that are put together, as with `+` or a template. Memory is never freed, so no string is made at run
 * time: either all the pieces are known beforehand, or they go one by one to libc, which shows them.
 */
import ts from 'typescript';
import { isLibraryMember } from '../../frontend/names';
import { isOperation, withoutParentheses } from '../../frontend/syntax';
import { binary, choice, constant, countUp, NOTHING, sequence, using } from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { elementSlot, elementTypeOf, lengthOf, present } from '../storage/sequences';
import { convert, defined, notNull, withoutNull } from '../types/conversions';
import {
  canBeNull,
  commonType,
  describe,
  fits,
  NUMBER,
  numberValue,
  STRING,
  VOID,
  type Value,
  type ValueType,
} from '../types/value-type';
import { indexable } from './access';
import { condition } from './logic';

export const NO_NEW_STRINGS =
  'a string cannot be built at run time, except as the whole argument of print, console.log or new Error; pass on its parts';
const LONGEST_STRING = 65_535;

const TEXT_METHODS = ['toString', 'repeat', 'padStart', 'padEnd', 'join'];

/** A piece that `appends` has no value: its code adds it to the text that libc/text.ts is putting together. */
export type Piece = Value & { readonly appends?: boolean };

const appending = (node: Node, type = STRING): Piece[] => [{ node, type, appends: true }];

export function stringLiteral(scope: Scope, node: ts.LiteralLikeNode): Value {
  return { node: scope.unit.strings.literal(node.text, node), type: STRING };
}

export const word = (scope: Scope, text: string): Value => ({
  node: scope.unit.strings.intern(text),
  type: STRING,
});

/** The values whose texts make up the expression's. One alone is the expression's value, and need not be a string. */
export function piecesOf(scope: Scope, expression: ts.Expression): Piece[] {
  const node = withoutParentheses(expression);
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.flatMap((span) => [
      ...piecesOf(scope, span.expression),
      stringLiteral(scope, span.literal),
    ]);
    return [stringLiteral(scope, node.head), ...spans];
  }
  if (ts.isConditionalExpression(node)) return eitherText(scope, node);
  if (ts.isCallExpression(node) && makesText(scope, node)) return textOfCall(scope, node);
  const isCharacter =
    ts.isCallExpression(node) && scope.builtInName(node.expression) === 'String.fromCharCode';
  if (isCharacter && node.arguments.length === 1) {
    const code = scope.bits(node.arguments[0]);
    if (code.kind !== 'constant') return appending(scope.unit.libc('appendCharacter', code));
  }
  if (!isOperation(node, ts.SyntaxKind.PlusToken)) return [scope.maybe(node)];
  const sides = [node.left, node.right].map((side) => piecesOf(scope, side));
  const pieces = sides.flatMap((side) => (side.length === 1 ? defined(side[0], node) : side));
  const texts = pieces.filter(({ type }) => type.kind === 'string');
  // Node adds numbers if no side is really a string, as when `!` has hidden a null.
  const text = sides.every(isPlain) && (texts.find(({ type }) => !type.nullable) ?? texts[0]);
  if (texts.length > 0) return pieces.map((piece) => (piece === text ? notNull(piece) : piece));
  const [left, right] = [convert(pieces[0], NUMBER, node.left), convert(pieces[1], NUMBER, node.right)];
  return [numberValue(binary('+', left, right))];
}

export function knownText(scope: Scope, { node, type }: Value): string | undefined {
  if (node.kind !== 'constant') return scope.unit.strings.textOf(node);
  if (type.kind === 'number') return String(type.unsigned ? node.value >>> 0 : node.value);
  return type.kind === 'boolean' ? String(node.value !== 0) : undefined;
}

export const isPlain = (pieces: Piece[]): boolean => pieces.length === 1 && !pieces[0].appends;

export function joinedIfKnown(scope: Scope, pieces: Piece[], at: ts.Node): Piece[] {
  const texts = pieces.map((piece) => knownText(scope, piece));
  if (pieces.length === 1 || texts.includes(undefined)) return pieces;
  const length = texts.reduce((sum, text = '') => sum + text.length, 0);
  if (length > LONGEST_STRING) refuse(at, `this string has over ${LONGEST_STRING} characters; split it`);
  return [word(scope, texts.join(''))];
}

export function joinPieces(scope: Scope, pieces: Piece[], at: ts.Node): Value {
  const joined = joinedIfKnown(scope, pieces, at);
  return isPlain(joined) ? joined[0] : refuse(at, NO_NEW_STRINGS);
}

/** Hands a value that is held to libc: a string to `print` or `append`, a number to its namesake. */
export function spell(scope: Scope, to: 'print' | 'append', value: Value, at: ts.Node): Node {
  const { node, type } = value;
  const string = (text: Node): Node => scope.unit.libc(to, text);
  const text = (spelling: string): Node => scope.unit.strings.intern(spelling);
  const number = (n: Node): Node => scope.unit.libc(`${to}Number`, n);
  if (type.unsigned) {
    const [tens, units] = [binary('unsigned/', node, constant(10)), binary('unsigned%', node, constant(10))];
    return sequence(choice(tens, number(tens)), number(units));
  }
  if (type.kind === 'number') return number(node);
  if (type.kind === 'boolean') return string(choice(node, text('true'), text('false')));
  if (type.kind === 'boxed' || type.kind === 'optional') {
    const missing = string(text(type.kind === 'boxed' ? 'null' : 'undefined'));
    return choice(node, spell(scope, to, withoutNull(value), at), missing);
  }
  if (knownText(scope, value) === '') return NOTHING;
  if (fits(type, STRING)) return string(choice(node, node, text('null')));
  const advice = elementTypeOf(type) ? "write .join(' ') after it" : 'print strings, numbers and booleans';
  return refuse(at, `cannot print '${describe(type)}'; ${advice}`);
}

/** Under Node, a terminal obeys these. */
export function refuseControls(scope: Scope, pieces: Piece[], at: ts.Node): void {
  if (pieces.some((piece) => [...'\t\r\x1b'].some((code) => knownText(scope, piece)?.includes(code))))
    refuse(at, 'the screen shows \\t, \\r and \\x1b as glyphs; use padEnd, gotoxy or set_color');
}

export function append(scope: Scope, pieces: Piece[], at: ts.Node): Node {
  refuseControls(scope, pieces, at);
  const one = ({ node, type, appends }: Piece): Node =>
    appends ? node : using([node], (held) => spell(scope, 'append', { node: held, type }, at));
  return sequence(pieces.map(one));
}

/** Tells `use` where in libc's buffer the text that it appends will start. */
export const withText = (scope: Scope, use: (start: Node) => Node[]): Node =>
  using([scope.unit.libc('textEnd')], (start) => sequence(use(start)));

function eitherText(scope: Scope, node: ts.ConditionalExpression): Piece[] {
  const test = condition(scope, node.condition);
  const [a, b] = [node.whenTrue, node.whenFalse].map((arm) =>
    joinedIfKnown(scope, piecesOf(scope, arm), arm),
  );
  const type = isPlain(a) && isPlain(b) && commonType(a[0].type, b[0].type);
  if (type) return [{ node: choice(test, convert(a[0], type, node), convert(b[0], type, node)), type }];
  const isString = [a, b].every((arm) => arm.some((piece) => piece.type.kind === 'string'));
  return appending(choice(test, append(scope, a, node), append(scope, b, node)), isString ? STRING : VOID);
}

export function makesText(scope: Scope, { expression: callee, arguments: args }: ts.CallExpression): boolean {
  if (!ts.isPropertyAccessExpression(callee))
    return scope.builtInName(callee) === 'String' && args.length > 0;
  const isMethod = TEXT_METHODS.includes(callee.name.text) && !ts.isOptionalChain(callee);
  return isMethod && isLibraryMember(callee, scope.unit.checker);
}

function join(scope: Scope, array: Value, separator: Node, at: ts.Node): Node {
  const type = elementTypeOf(array.type) as ValueType;
  if (type.nullable || (type.kind !== 'string' && canBeNull(type)))
    refuse(at, `cannot join '${describe(array.type)}'; write a loop`);
  refuseControls(scope, [{ node: separator, type: STRING }], at);
  return using([present(array), separator], (node, between) =>
    countUp(lengthOf(node), (index) => {
      const element = notNull({ node: elementSlot(scope, { ...array, node }, index).read, type });
      return sequence(choice(index, scope.unit.libc('append', between)), append(scope, [element], at));
    }),
  );
}

function textOfCall(scope: Scope, call: ts.CallExpression): Piece[] {
  const [{ unit }, { expression: callee }, empty] = [scope, call, word(scope, '')];
  if (!ts.isPropertyAccessExpression(callee)) return [empty, ...piecesOf(scope, call.arguments[0])];
  const name = callee.name.text;
  const whole = piecesOf(scope, callee.expression);
  const own = isPlain(whole) ? [notNull(defined(whole[0], callee))] : whole;
  const args = call.arguments.map((each, i) =>
    scope.valueAs(each, name === 'join' || i > 0 ? STRING : NUMBER),
  );
  if (name === 'join')
    return appending(join(scope, indexable(own[0], callee), args[0] ?? word(scope, ',').node, call));
  const digits = own[0].type.unsigned ? 'appendUnsigned' : 'appendNumber';
  if (name === 'toString' && args[0]) return appending(unit.libc(digits, own[0].node, args[0]));
  const text = joinedIfKnown(scope, [empty, ...own], call);
  if (name === 'toString') return text;
  const count = args[0]?.kind === 'constant' ? args[0].value : -1;
  if (name === 'repeat' && isPlain(text) && count >= 0 && count <= LONGEST_STRING)
    return joinedIfKnown(scope, [empty, ...Array(count).fill(text[0])], call);
  return appending(withText(scope, (start) => [append(scope, text, call), unit.libc(name, start, ...args)]));
}
