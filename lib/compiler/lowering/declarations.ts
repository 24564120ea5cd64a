/* `const` and `let`, and the patterns that take arrays and objects apart. */
import ts from 'typescript';
import { functionOf, isGlobal } from '../frontend/syntax';
import { assign, constant, newLocal, sequence, ZERO } from '../ir/build';
import type { Node } from '../ir/nodes';
import { refuse } from '../refuse';
import { indexable, readMember, valueAt } from './expressions/access';
import type { Scope } from './scope';
import { elementPlace } from './storage/sequences';
import { define, initialValue, type VariableDeclaration } from './storage/variables';
import { convertKeepingNull, defined } from './types/conversions';
import type { Value } from './types/value-type';

function partOf(scope: Scope, whole: Value, element: ts.BindingElement): Value {
  const { parent, propertyName = element.name } = element;
  if (element.initializer) refuse(element, 'a default in a pattern is not supported; remove it, or use ??');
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
    return define(scope, declaration, convertKeepingNull(value, scope.unit.types.of(name, value.type), name));
  }
  const [whole, whenDefined] = [newLocal(), defined(value, name)];
  const parts = [...name.elements]
    .filter(ts.isBindingElement)
    .map((element) => bind(scope, element, partOf(scope, { node: whole, type: whenDefined.type }, element)));
  return sequence(assign(whole, whenDefined.node), parts);
}

/** Gives a parameter its argument, or else its default. */
export function bindParameter(scope: Scope, parameter: ts.ParameterDeclaration, argument?: Value): Node {
  const { initializer } = parameter;
  if (initializer && argument?.type.kind === 'optional')
    refuse(parameter, 'a parameter with a default cannot take undefined; remove the one or the other');
  if (argument) return bind(scope, parameter, argument);
  const type = scope.unit.types.of(parameter);
  return bind(scope, parameter, { node: initializer ? scope.valueAs(initializer, type) : ZERO, type });
}

/** A variable or a static field. */
export function declare(scope: Scope, declaration: ts.VariableDeclaration | ts.PropertyDeclaration): Node {
  const { name, initializer } = declaration;
  if (functionOf(declaration)) return scope.unit.markInitialised(declaration);
  if (initializer === undefined) {
    const type = scope.unit.types.of(name);
    return define(scope, declaration, type.kind === 'optional' ? { node: ZERO, type } : undefined);
  }
  const lower = (): Node =>
    ts.isMemberName(name)
      ? define(scope, declaration, initialValue(scope, declaration, initializer))
      : bind(scope, declaration, scope.value(initializer));
  return isGlobal(declaration) ? scope.once(lower) : lower();
}

export function declareAll(scope: Scope, list: ts.VariableDeclarationList): Node {
  return sequence(list.declarations.map((each) => scope.attempt(each, () => declare(scope, each))));
}
