/*
 * What a word holds. Lowering works these out from declarations alone and never trusts a cast or a narrowing,
 * because TypeScript lets through conversions that are harmless under Node and fatal to a fixed layout.
 */
import type ts from 'typescript';
import type { Node } from '../../ir/nodes';

type BufferKind = 'string' | 'Uint8Array' | 'Int32Array';

export type ValueType = {
  readonly nullable?: boolean;
  /** For the result of `>>>`, until it is stored anywhere but in a constant. */
  readonly unsigned?: boolean;
} & (
  | { readonly kind: 'number' | 'boolean' | 'null' | 'void' | 'never' | BufferKind }
  /** A literal that needs 32 bits without a sign, such as 0xFFFFFFFF. Only bitwise operators take it. */
  | { readonly kind: 'bits' }
  /** `number | null` or `boolean | null`. */
  | { readonly kind: 'boxed'; readonly inner: ValueType }
  /** `T | undefined`, which is stored as `inner`, the type `T | null`. */
  | { readonly kind: 'optional'; readonly inner: ValueType }
  /** A union such as `Uint8Array | string`, which has a length and an address but no elements. */
  | { readonly kind: 'buffer'; readonly members: BufferKind[] }
  | { readonly kind: 'array'; readonly element: ValueType }
  | { readonly kind: 'class'; readonly declaration: ts.ClassDeclaration }
  /** An object literal's type. Its fields are in alphabetical order, so equal shapes have equal layouts. */
  | { readonly kind: 'record'; readonly fields: Map<string, ValueType> }
);

export interface Value {
  readonly node: Node;
  readonly type: ValueType;
}

export const NUMBER: ValueType = { kind: 'number' };
export const BOOLEAN: ValueType = { kind: 'boolean' };
export const STRING: ValueType = { kind: 'string' };
export const NULL: ValueType = { kind: 'null' };
export const UNDEFINED: ValueType = { kind: 'optional', inner: NULL };
export const VOID: ValueType = { kind: 'void' };
export const NEVER: ValueType = { kind: 'never' };

export const numberValue = (node: Node): Value => ({ node, type: NUMBER });
export const booleanValue = (node: Node): Value => ({ node, type: BOOLEAN });

export function bufferKinds(type: ValueType): BufferKind[] {
  if (type.kind === 'buffer') return type.members;
  return type.kind === 'string' || type.kind === 'Uint8Array' || type.kind === 'Int32Array'
    ? [type.kind]
    : [];
}

/** Null is the word 0. */
export function canBeNull(type: ValueType): boolean {
  return (
    ['array', 'class', 'record', 'boxed', 'optional', 'null'].includes(type.kind) ||
    bufferKinds(type).length > 0
  );
}

/** `assumed` holds the pairs of records that are being compared, for a record may refer to its own type. */
function sameLayout(a: ValueType, b: ValueType, assumed: [object, object][] = []): boolean {
  if (a.kind === 'array' && b.kind === 'array') return sameLayout(a.element, b.element, assumed);
  if (a.kind === 'optional' && b.kind === 'optional') return sameLayout(a.inner, b.inner, assumed);
  if (a.kind === 'class' && b.kind === 'class') return a.declaration === b.declaration;
  if (a.kind !== 'record' || b.kind !== 'record') return describe(a) === describe(b) && a.kind === b.kind;
  if (a.fields === b.fields || assumed.some(([x, y]) => x === a.fields && y === b.fields)) return true;
  assumed.push([a.fields, b.fields]);
  return (
    a.fields.size === b.fields.size &&
    [...a.fields].every(([name, type]) => {
      const other = b.fields.get(name);
      return other !== undefined && sameLayout(type, other, assumed);
    })
  );
}

/** Whether a word of one type can be used, as it is, as the other. A null that slips through faults when used. */
export function fits(from: ValueType, to: ValueType): boolean {
  if (from.kind === 'never' || (from.kind === 'null' && canBeNull(to) && to.kind !== 'optional')) return true;
  if (to.kind !== 'buffer') return sameLayout(from, to);
  const kinds = bufferKinds(from);
  return kinds.length > 0 && kinds.every((kind) => to.members.includes(kind));
}

function widerType(a: ValueType, b: ValueType): ValueType | undefined {
  if (fits(a, b) || (a.kind === 'number' && b.kind === 'bits')) return b;
  if (b.kind === 'boxed' && fits(a, b.inner)) return b;
  if (b.kind === 'null' && (a.kind === 'number' || a.kind === 'boolean'))
    return { kind: 'boxed', inner: { kind: a.kind } };
  return undefined;
}

/** The type that holds a value of either type, if there is one. */
export function commonType(a: ValueType, b: ValueType): ValueType | undefined {
  if (a.kind === 'optional' || b.kind === 'optional') {
    // The word 0 cannot stand for both null and undefined.
    if ([a, b].some(({ kind, nullable }) => nullable || kind === 'null' || kind === 'boxed'))
      return undefined;
    const inner = commonType(a.kind === 'optional' ? a.inner : a, b.kind === 'optional' ? b.inner : b);
    return inner && { kind: 'optional', inner };
  }
  const nullable = [a, b].some((each) => each.nullable || each.kind === 'null');
  const type = widerType(a, b) ?? widerType(b, a);
  if (type) return { ...type, nullable, unsigned: a.unsigned && b.unsigned };
  const members = [...new Set([...bufferKinds(a), ...bufferKinds(b)])].sort();
  return [a, b].every((each) => bufferKinds(each).length > 0)
    ? { kind: 'buffer', members, nullable }
    : undefined;
}

export function describe(type: ValueType): string {
  switch (type.kind) {
    case 'bits':
      return 'number';
    case 'boxed':
      return `(${describe(type.inner)} | null)`;
    case 'optional':
      return `(${describe(type.inner.kind === 'boxed' ? type.inner.inner : type.inner)} | undefined)`.replace(
        '(null | undefined)',
        'undefined',
      );
    case 'buffer':
      return type.members.join(' | ');
    case 'array':
      return `${describe(type.element)}[]`;
    case 'class':
      return type.declaration.name?.text ?? 'default';
    case 'record':
      return `{ ${[...type.fields.keys()].join(', ')} }`;
    default:
      return type.kind;
  }
}

/** Names two types that do not fit, and what tells them apart if their names do not. */
export function contrast(a: ValueType, b: ValueType, depth = 0): string[] {
  const names = [a, b].map(describe);
  if (names[0] !== names[1] || depth > 4) return names;
  if (a.kind === 'array' && b.kind === 'array')
    return contrast(a.element, b.element, depth).map((x) => `${x}[]`);
  if (a.kind !== 'record' || b.kind !== 'record') return [names[0], `another ${names[1]}`];
  const pairs = [...a.fields].map(([name, type]) => [name, type, b.fields.get(name) as ValueType] as const);
  const [[name, x, y]] = pairs.filter(([, x, y]) => !sameLayout(x, y, [[a.fields, b.fields]]));
  return contrast(x, y, depth + 1).map((type) => `{ ${name}: ${type}${pairs.length > 1 ? ', ...' : ''} }`);
}
