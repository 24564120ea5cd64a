/*
 * An object is its fields, one word each. Only where a field might be read before it is set do marks follow:
 * one more word for each field, set once something is stored in it.
 */
import ts from 'typescript';
import { fieldsOf, nameOf, parametersOf, type Method } from '../../frontend/syntax';
import { assign, cell, constant, nonNull, NOTHING, sequence, using, ZERO } from '../../ir/build';
import { zeroedData } from '../../ir/data';
import { WORD, type Node } from '../../ir/nodes';
import { quote, refuse } from '../../refuse';
import type { Scope } from '../scope';
import { describe, fits, type Value, type ValueType } from '../types/value-type';
import { marked, slotOf, type Place, type Slot } from './places';
import { nullGuard, present } from './sequences';

/** Memory for an object. Even one without fields needs an address of its own. */
function newObject(scope: Scope, words: number): Node {
  const bytes = Math.max(words, 1) * WORD;
  return scope.runsOnce ? zeroedData(bytes) : { kind: 'allocate', bytes: constant(bytes) };
}

function markCount(scope: Scope, type: ValueType): number {
  const isLate = type.kind === 'class' && scope.unit.program.lateClasses.has(type.declaration);
  return isLate ? fieldsOf(type.declaration).length : 0;
}

/** A new object of a class, which `construct` is given to fill. */
export function newInstance(
  scope: Scope,
  declaration: ts.ClassDeclaration,
  construct: (object: Node) => Node,
): Value {
  const type: ValueType = { kind: 'class', declaration };
  const marks = markCount(scope, type);
  const node = using([newObject(scope, fieldsOf(declaration).length + marks)], (object) => {
    const clearMarks = Array.from({ length: marks }, (_, index) => assign(cell(object, marks + index), ZERO));
    return sequence(clearMarks, construct(object), object);
  });
  return { node, type };
}

function findField(
  scope: Scope,
  owner: ValueType,
  name: string,
): { index: number; type: ValueType } | undefined {
  if (owner.kind === 'record') {
    const type = owner.fields.get(name);
    return type && { index: [...owner.fields.keys()].indexOf(name), type };
  }
  const fields = owner.kind === 'class' ? fieldsOf(owner.declaration) : [];
  const index = fields.findIndex((field) => nameOf(field) === name);
  return index < 0 ? undefined : { index, type: scope.unit.types.of(fields[index].name) };
}

export function fieldPlace(scope: Scope, object: Value, name: string): Place | undefined {
  const field = findField(scope, object.type, name);
  if (field === undefined) return undefined;
  const marks = markCount(scope, object.type);
  const slot = (node: Node): Slot => {
    const plain = slotOf(nullGuard({ node, type: object.type }), cell(node, field.index));
    return marks === 0 ? plain : marked(plain, cell(node, marks + field.index));
  };
  const read = marks === 0 ? cell(present(object), field.index) : undefined;
  return { type: field.type, parts: [object.node], slot, read };
}

/** A method may never touch its object, so no fault would show that to be null. */
export function receiverOf(scope: Scope, { node, type }: Value): Node {
  return node === scope.self?.node ? node : nonNull(node, !type.nullable);
}

/** A getter, a setter or both. `object` is missing if they are static. */
export function accessorPlace(scope: Scope, accessors: Method[], at: ts.Node, object?: Value): Place {
  const { unit } = scope;
  const [getter, setter] = [accessors.find(ts.isGetAccessor), accessors.find(ts.isSetAccessor)];
  if (getter === undefined) {
    const cause = setter
      ? 'has a setter but no getter; add one'
      : 'is a method, which is not a value; call it';
    return refuse(at, `${quote(at)} ${cause}`);
  }
  const type = unit.types.resultOf(getter);
  const write = (receiver: Node[], value: Node): Node => {
    if (setter === undefined || !fits(type, unit.types.of(parametersOf(setter)[0]))) {
      return refuse(at, `${quote(at)} has no setter for its getter's type; add one`);
    }
    const routine = unit.routine(setter, 1);
    return using([value], (held) => sequence({ kind: 'call', routine, args: [...receiver, held] }, held));
  };
  return {
    type,
    parts: object ? [object.node] : [],
    slot: (...held) => {
      const receiver = object ? [receiverOf(scope, { ...object, node: held[0] })] : [];
      return {
        guard: object ? NOTHING : unit.requireInitialised(getter.parent),
        read: { kind: 'call', routine: unit.routine(getter, 0), args: receiver },
        write: (value) => write(receiver, value),
      };
    },
  };
}

function fieldInitialiser(property: ts.ObjectLiteralElementLike): ts.Expression {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  const isPlain = ts.isPropertyAssignment(property) && !ts.isComputedPropertyName(property.name);
  if (isPlain && nameOf(property) !== '__proto__') return property.initializer;
  return refuse(
    property,
    'an object literal can only list its fields, as in { x: 1, y }; use a class for more',
  );
}

export function objectLiteral(scope: Scope, node: ts.ObjectLiteralExpression, expected?: ValueType): Value {
  const initialisers = node.properties.map(fieldInitialiser);
  const type = expected?.kind === 'record' ? expected : scope.unit.types.of(node);
  const names = node.properties.map(nameOf);
  if (
    type.kind !== 'record' ||
    names.length !== type.fields.size ||
    !names.every((name) => type.fields.has(name))
  ) {
    return refuse(node, `this object must have exactly the fields ${describe(type)}; list each of them once`);
  }
  const build = (object: Node): Node => {
    const stores = names.map((name, position) => {
      const value = scope.valueAs(initialisers[position], type.fields.get(name) as ValueType);
      return assign(cell(object, [...type.fields.keys()].indexOf(name)), value);
    });
    return sequence(stores, object);
  };
  return { node: using([newObject(scope, names.length)], build), type: { ...type, nullable: false } };
}
