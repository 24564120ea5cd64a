/* `const` and `let`, and the patterns that take arrays and objects apart. */
import ts from 'typescript';
import { functionOf, isGlobal } from '../frontend/syntax';
import { assign, constant, newLocal, sequence } from '../ir/build';
import type { Node } from '../ir/nodes';
import { refuse } from '../refuse';
import { indexable, readMember, valueAt } from './expressions/access';
import type { Scope } from './scope';
import { elementPlace } from './storage/sequences';
import { define, initialValue, type VariableDeclaration } from './storage/variables';
import { convertKeepingNull } from './types/conversions';
import type { Value } from './types/value-type';

function partOf(scope: Scope, whole: Value, element: ts.BindingElement): Value {
  const { parent, propertyName = element.name } = element;
  if (element.initializer)
    refuse(element, 'a default in a pattern is for undefined, which is not supported; remove it');
  if (ts.isArrayBindingPattern(parent)) {
    return valueAt(elementPlace(scope, indexable(whole, parent), constant(parent.elements.indexOf(element))));
  }
  if (ts.isIdentifier(propertyName)) return readMember(scope, whole, propertyName.text, propertyName);
  return refuse(
    propertyName,
    'a pattern takes a field by its plain name; write { field } or { field: name }',
  );
}

/** Gives `value` to the variable, or its parts to the variables, that `declaration` names. */
export function bind(scope: Scope, declaration: VariableDeclaration, value: Value): Node {
  const { name } = declaration;
  if (!ts.isArrayBindingPattern(name) && !ts.isObjectBindingPattern(name)) {
    return define(scope, declaration, convertKeepingNull(value, scope.unit.types.of(name), name));
  }
  const whole = newLocal();
  const parts = [...name.elements]
    .filter(ts.isBindingElement)
    .map((element) => bind(scope, element, partOf(scope, { node: whole, type: value.type }, element)));
  return sequence(assign(whole, value.node), parts);
}

/** A variable or a static field. */
export function declare(scope: Scope, declaration: ts.VariableDeclaration | ts.PropertyDeclaration): Node {
  const { name, initializer } = declaration;
  if (functionOf(declaration)) return scope.unit.markInitialised(declaration);
  if (initializer === undefined) return define(scope, declaration);
  const lower = (): Node =>
    ts.isMemberName(name)
      ? define(scope, declaration, initialValue(scope, declaration, initializer))
      : bind(scope, declaration, scope.value(initializer));
  return isGlobal(declaration) ? scope.once(lower) : lower();
}

export function declareAll(scope: Scope, list: ts.VariableDeclarationList): Node {
  return sequence(list.declarations.map((declaration) => declare(scope, declaration)));
}
