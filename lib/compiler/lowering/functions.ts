/* The bodies of functions, methods and constructors. */
import ts from 'typescript';
import { AbortReason } from '../../abi/aborts';
import {
  constructorOf,
  fieldsOf,
  isStaticMember,
  nameOf,
  parametersOf,
  type Field,
} from '../frontend/syntax';
import { check, newLocal, NOTHING, sequence, ZERO } from '../ir/build';
import type { Node } from '../ir/nodes';
import { refuse } from '../refuse';
import { located, sourceOf } from './debug-info';
import { bind } from './declarations';
import { valueAt } from './expressions/access';
import { lowerExpression } from './expressions/dispatch';
import { Scope } from './scope';
import { lowerStatement, returnValue } from './statements';
import { fieldPlace } from './storage/objects';
import { writePlace, type Place } from './storage/places';
import { variablePlace } from './storage/variables';
import type { Value, ValueType } from './types/value-type';
import type { Request, Unit } from './unit';

export class RoutineScope extends Scope {
  expression(node: ts.Expression, expected?: ValueType): Value {
    const value = lowerExpression(this, node, expected);
    located(value.node, node);
    return value;
  }

  statement(node: ts.Statement): Node {
    return located(lowerStatement(this, node), node);
  }
}

function bindParameters(scope: Scope, { routine, callable, argumentCount }: Request): Node {
  const steps = parametersOf(callable).map((parameter, position) => {
    const type = scope.unit.types.of(parameter);
    if (position >= argumentCount) {
      return bind(scope, parameter, {
        node: scope.valueAs(parameter.initializer as ts.Expression, type),
        type,
      });
    }
    const home = newLocal();
    routine.parameters.push(home);
    if (!ts.isIdentifier(parameter.name)) return bind(scope, parameter, { node: home, type });
    scope.locals.set(parameter, { type, home });
    return NOTHING;
  });
  return sequence(steps);
}

/** In Node's order: the fields' initialisers, the parameters' defaults, parameter properties, the body. */
function constructorBody(scope: Scope, declaration: ts.ClassDeclaration, request: Request): Node {
  const initialise = (field: Field): Node => {
    const place = fieldPlace(scope, scope.self as Value, nameOf(field)) as Place;
    if (ts.isParameter(field)) return writePlace(place, valueAt(variablePlace(scope, field, field)).node);
    return field.initializer ? writePlace(place, scope.valueAs(field.initializer, place.type)) : NOTHING;
  };
  const fields = fieldsOf(declaration);
  const body = constructorOf(declaration)?.body;
  return sequence(
    fields.filter(ts.isPropertyDeclaration).map((field) => located(initialise(field), field)),
    bindParameters(scope, request),
    fields.filter(ts.isParameter).map(initialise),
    body ? scope.statement(body) : NOTHING,
  );
}

export function lowerRoutine(unit: Unit, request: Request): void {
  const { routine, callable } = request;
  const scope = new RoutineScope(unit);
  routine.source = sourceOf(scope, callable);
  const declaration = ts.isClassDeclaration(callable) ? callable : callable.parent;
  if (ts.isClassDeclaration(declaration) && !isStaticMember(callable)) {
    routine.parameters.push(newLocal());
    scope.self = { node: routine.parameters[0], type: { kind: 'class', declaration } };
  }
  if (ts.isClassDeclaration(callable)) {
    routine.body = constructorBody(scope, callable, request);
    return;
  }
  const start = bindParameters(scope, request);
  const body = callable.body ?? refuse(callable, 'this function has no body; write one');
  scope.result = unit.types.resultOf(callable);
  // tsc believes that a switch over an enum covers every value, but any number can get into an enum.
  const end = scope.result.kind === 'void' ? NOTHING : check(ZERO, AbortReason.Uninitialised);
  routine.body = sequence(start, ts.isBlock(body) ? scope.statement(body) : returnValue(scope, body), end);
}
