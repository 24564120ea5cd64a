/* Puts each layout into a debugger's terms. */
import ts from 'typescript';
import { fieldsOf, nameOf } from '../frontend/syntax';
import type { SourceType } from '../ir/source';
import type { ValueType } from './types/value-type';
import type { Unit } from './unit';

const NUMBER: SourceType = { kind: 'base', name: 'number', encoding: 'signed', size: 4 };
const UNSIGNED: SourceType = { kind: 'base', name: 'uint32', encoding: 'unsigned', size: 4 };
const BOOLEAN: SourceType = { kind: 'base', name: 'boolean', encoding: 'boolean', size: 4 };
const BYTE: SourceType = { kind: 'base', name: 'uint8', encoding: 'unsigned', size: 1 };
const CHARACTER: SourceType = { kind: 'base', name: 'char', encoding: 'character', size: 1 };

/** A buffer may be any of the others, and only its first bytes are certain. */
const ELEMENTS: Partial<Record<ValueType['kind'], SourceType>> = {
  string: CHARACTER,
  Uint8Array: BYTE,
  Int32Array: NUMBER,
  buffer: BYTE,
};

/** Each named type is made once. A class is known by its declaration, and a record by its fields. */
const made = new WeakMap<Unit, Map<object, SourceType>>();

function once(unit: Unit, key: object, make: () => SourceType): SourceType {
  const known = made.get(unit) ?? new Map<object, SourceType>();
  made.set(unit, known.set(key, known.get(key) ?? make()));
  return known.get(key) as SourceType;
}

function enumOf(unit: Unit, declared?: ts.Type): SourceType | undefined {
  const found = declared?.getSymbol()?.valueDeclaration;
  const declaration = found && ts.findAncestor(found, ts.isEnumDeclaration);
  const member = (each: ts.EnumMember): [string, number] => [
    nameOf(each),
    Number(unit.checker.getConstantValue(each)),
  ];
  return (
    declaration &&
    once(unit, declaration, () => ({
      kind: 'enum',
      name: nameOf(declaration),
      members: declaration.members.map(member),
    }))
  );
}

/** `declared` is the type as TypeScript has it, for a layout does not tell an enum from a number. */
export function describeType(unit: Unit, type: ValueType, declared?: ts.Type): SourceType {
  const { checker, types } = unit;
  const present = declared && checker.getNonNullableType(declared);
  const { nullable } = type;
  const element = ELEMENTS[type.kind];
  if (element) return { kind: 'sequence', element, nullable };
  switch (type.kind) {
    case 'number':
      return enumOf(unit, present) ?? (type.unsigned ? UNSIGNED : NUMBER);
    case 'boolean':
      return BOOLEAN;
    case 'boxed':
      return { kind: 'boxed', inner: describeType(unit, type.inner, present) };
    case 'array':
      return {
        kind: 'sequence',
        element: describeType(unit, type.element, present?.getNumberIndexType()),
        nullable,
      };
    case 'class':
      return once(unit, type.declaration, () => ({
        kind: 'object',
        name: nameOf(type.declaration),
        fields: () =>
          fieldsOf(type.declaration).map(({ name }) => [
            name.getText(),
            describeType(unit, types.of(name), checker.getTypeAtLocation(name)),
          ]),
      }));
    case 'record':
      return once(unit, type.fields, () => ({
        kind: 'object',
        name: present?.aliasSymbol?.name ?? present?.getSymbol()?.name.replace(/^__.*/, 'object') ?? 'object',
        fields: () =>
          [...type.fields].map(([name, field]) => {
            const symbol = present?.getProperty(name);
            return [name, describeType(unit, field, symbol && checker.getTypeOfSymbol(symbol))];
          }),
      }));
    case 'optional':
      return describeType(unit, type.inner, present);
    default:
      return UNSIGNED;
  }
}
