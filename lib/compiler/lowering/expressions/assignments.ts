import ts from 'typescript';
import { isLibraryMember } from '../../frontend/names';
import { assign, binary, newLocal, ONE, sequence, using, ZERO } from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { updatePlace, writePlace, type Slot } from '../storage/places';
import { box, convert, unbox, withoutNull } from '../types/conversions';
import { fits, NUMBER, numberValue, VOID, type Value } from '../types/value-type';
import { placeOf } from './access';
import { applyOperator, operand, operatorOf } from './operators';
import { truncate } from './resizing';
import { NO_NEW_STRINGS } from './text';

export function assignment(scope: Scope, node: ts.BinaryExpression): Value {
  const { left } = node;
  if (
    ts.isPropertyAccessExpression(left) &&
    left.name.text === 'length' &&
    isLibraryMember(left, scope.unit.checker)
  )
    return truncate(scope, left, node.right);
  const place = placeOf(scope, left);
  const value = scope.maybe(node.right, place.type);
  const type = fits(value.type, place.type) ? value.type : place.type;
  return { node: writePlace(place, convert(value, place.type, node.right)), type };
}

/** `[a, b] = [b, a]`, which makes no array. */
export function parallelAssignment(
  scope: Scope,
  targets: ts.ArrayLiteralExpression,
  source: ts.Expression,
): Value {
  if (!ts.isArrayLiteralExpression(source) || source.elements.length !== targets.elements.length) {
    return refuse(
      source,
      'write as many values as targets, as in [a, b] = [b, a], or assign them one by one',
    );
  }
  const places = targets.elements.map((target) => placeOf(scope, target));
  const values = places.map((place, position) => scope.valueAs(source.elements[position], place.type));
  const copies = values.map(newLocal);
  const saves = values.map((value, position) => assign(copies[position], value));
  return {
    node: sequence(
      saves,
      places.map((place, position) => writePlace(place, copies[position])),
    ),
    type: VOID,
  };
}

/** Reads a number and writes another, through `update`. `later` is as for `updatePlace`. */
function updateNumber(
  scope: Scope,
  target: ts.Expression,
  update: (slot: Slot) => Node,
  later?: Node,
): Value {
  const place = placeOf(scope, target);
  const { type } = withoutNull({ node: ZERO, type: place.type });
  if (type.kind === 'string') return refuse(target, NO_NEW_STRINGS);
  convert({ node: ZERO, type }, NUMBER, target);
  if (place.type.kind === 'number') return numberValue(updatePlace(place, update, later));
  const unboxed = (slot: Slot): Slot => ({
    guard: slot.guard,
    read: unbox(slot.read),
    write: (value) => using([value], (held) => sequence(slot.write(box(held)), held)),
  });
  return numberValue(updatePlace(place, (slot) => update(unboxed(slot)), later));
}

export function compoundAssignment(scope: Scope, node: ts.BinaryExpression): Value {
  const operator = operatorOf(node).slice(0, -1);
  if (operator === '+' && scope.unit.types.of(node, NUMBER).kind === 'string') refuse(node, NO_NEW_STRINGS);
  const right = operand(scope, operator, node.right);
  const update = (slot: Slot): Node =>
    slot.write(applyOperator(scope, operator, numberValue(slot.read), right, node).node);
  return updateNumber(scope, node.left, update, right.node);
}

/** `++` and `--`. `givesOld` is false where nothing looks at a postfix operator's value. */
export function increment(
  scope: Scope,
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
  givesOld: boolean,
): Value {
  const operator = node.operator === ts.SyntaxKind.PlusPlusToken ? '+' : '-';
  return updateNumber(scope, node.operand, (slot) => {
    if (!givesOld) return slot.write(binary(operator, slot.read, ONE));
    const old = newLocal();
    return sequence(assign(old, slot.read), slot.write(binary(operator, old, ONE)), old);
  });
}
