/* An object is its fields, one word each, and nothing else. */
import ts from 'typescript';
import { fieldsOf, nameOf, parametersOf, type Method } from '../../frontend/syntax';
import { assign, cell, constant, nonNull, NOTHING, sequence, using } from '../../ir/build';
import { zeroedData } from '../../ir/data';
import { WORD, type Node } from '../../ir/nodes';
import { quote, refuse } from '../../refuse';
import type { Scope } from '../scope';
import { describe, fits, type Value, type ValueType } from '../types/value-type';
import { slotOf, type Place } from './places';
import { nullGuard, present } from './sequences';

/** Memory for an object. Even one without fields needs an address of its own. */
export function newObject(scope: Scope, fieldCount: number): Node {
  const bytes = Math.max(fieldCount, 1) * WORD;
  return scope.runsOnce ? zeroedData(bytes) : { kind: 'allocate', bytes: constant(bytes) };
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
  return {
    type: field.type,
    parts: [object.node],
    read: cell(present(object), field.index),
    slot: (node) => slotOf(nullGuard({ node, type: object.type }), cell(node, field.index)),
  };
}

/** A method may never touch its object, so no fault would show that to be null. */
export function receiverOf(scope: Scope, object: Node): Node {
  return object === scope.self?.node ? object : nonNull(object);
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
      const receiver = object ? [receiverOf(scope, held[0])] : [];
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
