/* Names, `a.b` and `a[i]`: what they give, and where an assignment to them goes. */
import ts from 'typescript';
import { functionOf, hasModifier, methodsNamed, nameOf, withoutParentheses } from '../../frontend/syntax';
import { assign, cell, choice, compare, constant, newLocal, sequence, ZERO } from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { quote, refuse } from '../../refuse';
import type { Scope } from '../scope';
import { accessorPlace, fieldPlace } from '../storage/objects';
import { readPlace, slotOf, type Place, type Slot } from '../storage/places';
import { elementPlace, elementTypeOf, extraOf, lengthOf, nullGuard, present } from '../storage/sequences';
import { demand } from '../storage/string-pool';
import { variablePlace } from '../storage/variables';
import {
  bufferKinds,
  describe,
  fits,
  numberValue,
  STRING,
  UNDEFINED,
  type Value,
  type ValueType,
} from '../types/value-type';
import { objectOf } from './optional-chains';

const TOO_LARGE = /^(Infinity|Number\.(M(AX|IN)_SAFE_INTEGER|MAX_VALUE|\w+_INFINITY))$/;

/** Refuses a name from JavaScript's library. */
export function refuseBuiltIn(at: ts.Node, name: string): never {
  if (TOO_LARGE.test(name)) refuse(at, `${name} is not a 32-bit integer; use 2147483647, or -2147483648`);
  if (name === 'NaN') refuse(at, 'NaN is not a 32-bit integer; use null, or throw an error');
  if (/^Math\.[A-Z]/.test(name))
    refuse(at, `${name} is not an integer; count in smaller units, such as 1/256ths`);
  return refuse(
    at,
    `${name} is not supported; docs/writing-programs.md lists what there is of JavaScript's library`,
  );
}

export function enumValue(scope: Scope, member: ts.EnumMember): Value {
  const value = scope.unit.checker.getConstantValue(member);
  if (typeof value === 'string') return { node: scope.unit.strings.literal(value, member), type: STRING };
  if (value !== undefined && value === (value | 0)) return numberValue(constant(value));
  return refuse(
    member,
    `${quote(member.name)} is not a constant 32-bit integer; give it one, or use a const`,
  );
}

function namedPlace(scope: Scope, declaration: ts.Declaration, at: ts.Expression): Place {
  if (ts.isAccessor(declaration) && ts.isClassDeclaration(declaration.parent)) {
    return accessorPlace(scope, methodsNamed(declaration.parent, nameOf(declaration), true), at);
  }
  if (functionOf(declaration)) {
    return refuse(
      at,
      `${quote(at)} is a function, which is not a value; call it, or pass an enum and switch on it`,
    );
  }
  const isVariable =
    ts.isVariableDeclaration(declaration) ||
    ts.isBindingElement(declaration) ||
    ts.isParameter(declaration) ||
    ts.isPropertyDeclaration(declaration);
  if (isVariable) return variablePlace(scope, declaration, at);
  return refuse(at, `${quote(at)} is not a value; name one of its members after a dot`);
}

function memberPlace(scope: Scope, object: Value, name: string, at: ts.Node): Place {
  const { type } = object;
  const accessors = type.kind === 'class' ? methodsNamed(type.declaration, name) : [];
  if (accessors.length > 0) return accessorPlace(scope, accessors, at, object);
  const field = fieldPlace(scope, object, name);
  if (field) return field;
  if (name === 'length')
    return refuse(at, 'a length changes only by push, pop and their like, or by length = n');
  return refuse(
    at,
    `'${name}' of '${describe(type)}' is not supported; use its length, its elements or its fields`,
  );
}

/** `object[key]`, where the key is a string that names one of the fields. */
function keyedPlace(scope: Scope, object: Value, fields: Map<string, ValueType>, key: ts.Expression): Place {
  const [{ strings }, name] = [scope.unit, scope.valueAs(key, STRING)];
  const known = fieldPlace(scope, object, strings.textOf(name) ?? '');
  if (known) return known;
  const [types, index] = [[...fields.values()], newLocal()];
  if (!types.every((type) => fits(type, types[0]) && fits(types[0], type)))
    refuse(key, 'a field can be looked up by a variable only if all the fields have one type; use a switch');
  const slot = (node: Node, held: Node): Slot => {
    const test = (otherwise: Node, field: string, i: number): Node =>
      choice(compare('==', held, strings.literal(field, key)), assign(index, constant(i)), otherwise);
    const find = [...fields.keys()].reduce(test, demand(ZERO, 'the object has no field of that name'));
    return slotOf(sequence(nullGuard({ ...object, node }), find), cell(node, index));
  };
  return { type: types.find((type) => type.nullable) ?? types[0], parts: [object.node, name], slot };
}

export function readMember(scope: Scope, object: Value, name: string, at: ts.Node): Value {
  const kinds = bufferKinds(object.type);
  const isSequence = object.type.kind === 'array' || kinds.length > 0;
  if (name === 'length' && isSequence) return numberValue(lengthOf(present(object)));
  if (name === 'byteLength' && kinds.length > 0 && !kinds.includes('string')) {
    return numberValue(extraOf(present(object)));
  }
  return valueAt(memberPlace(scope, object, name, at));
}

export function indexable(value: Value, at: ts.Node): Value {
  if (elementTypeOf(value.type)) return value;
  return refuse(
    at,
    `'${describe(value.type)}' has no elements; use one kind of array, or name a field after a dot`,
  );
}

export const valueAt = (place: Place): Value => ({ node: readPlace(place), type: place.type });

export function placeOf(scope: Scope, expression: ts.Expression): Place {
  const node = withoutParentheses(expression);
  const builtIn = scope.builtInName(node);
  if (builtIn) return refuseBuiltIn(node, builtIn);
  const declaration = scope.declarationOf(node);
  if (declaration) return namedPlace(scope, declaration, node);
  if (ts.isNonNullExpression(node)) return placeOf(scope, node.expression);
  if (ts.isPropertyAccessExpression(node)) {
    return memberPlace(scope, objectOf(scope, node), node.name.text, node.name);
  }
  if (ts.isElementAccessExpression(node)) {
    const [object, key] = [objectOf(scope, node), node.argumentExpression];
    if (object.type.kind === 'record' && scope.unit.types.of(key, STRING).kind === 'string')
      return keyedPlace(scope, object, object.type.fields, key);
    return elementPlace(scope, indexable(object, node.expression), scope.number(key));
  }
  if (ts.isIdentifier(node))
    return refuse(node, `${quote(node)} is not supported; use a name that you declare`);
  return refuse(node, `cannot assign to ${quote(node)}; assign to one variable, field or element at a time`);
}

export function readAccess(scope: Scope, node: ts.Expression): Value {
  const declaration = scope.declarationOf(node);
  if (declaration && ts.isEnumMember(declaration)) {
    const value = enumValue(scope, declaration);
    if (hasModifier(declaration.parent, ts.SyntaxKind.ConstKeyword)) return value;
    return { ...value, node: sequence(scope.unit.requireInitialised(declaration.parent), value.node) };
  }
  if (!declaration && ts.isIdentifier(node) && node.text === 'undefined')
    return { node: ZERO, type: UNDEFINED };
  if (declaration || !ts.isPropertyAccessExpression(node) || scope.builtInName(node))
    return valueAt(placeOf(scope, node));
  return readMember(scope, objectOf(scope, node), node.name.text, node.name);
}
