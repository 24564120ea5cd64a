/* The bodies of functions, methods and constructors. */
import ts from 'typescript';
import {
  constructorOf,
  fieldsOf,
  isStaticMember,
  nameOf,
  parametersOf,
  type Field,
} from '../frontend/syntax';
import { newLocal, NOTHING, ONE, sequence, ZERO } from '../ir/build';
import type { Node } from '../ir/nodes';
import { quote, refuse } from '../refuse';
import { located, sourceOf } from './debug-info';
import { bindParameter } from './declarations';
import { valueAt } from './expressions/access';
import { effect, lowerExpression } from './expressions/dispatch';
import { Scope } from './scope';
import { lowerStatement, returnValue } from './statements';
import { fieldPlace } from './storage/objects';
import { writePlace, type Place } from './storage/places';
import { variablePlace } from './storage/variables';
import { NEVER, type Value, type ValueType } from './types/value-type';
import type { Request, Unit } from './unit';

export class RoutineScope extends Scope {
  expression(node: ts.Expression, expected?: ValueType): Value {
    const wanted = expected?.kind === 'optional' ? expected.inner : expected;
    const lower = (): Value => lowerExpression(this, node, wanted);
    const value = this.unit.program.refusals.attempt(node, lower, () => this.standIn(node, expected));
    located(value.node, node);
    return value;
  }

  effect(node: ts.Expression): Node {
    return effect(this, node);
  }

  statement(node: ts.Statement): Node {
    const lower = (): Node => located(lowerStatement(this, node), node);
    return this.unit.program.refusals.attempt(node, lower, () => {
      const isBody = (child: ts.Node): boolean =>
        (ts.isTryStatement(node) ? ts.isBlock : ts.isStatement)(child);
      node.forEachChild((child) => void (isBody(child) && this.statement(child as ts.Statement)));
      return NOTHING;
    });
  }

  /** Takes the place of an expression that was refused, so that what is around it is judged on its own. */
  private standIn(node: ts.Expression, expected?: ValueType): Value {
    try {
      const type = expected ?? this.unit.types.of(node);
      return { node: type.kind === 'string' ? this.unit.strings.intern('') : ONE, type };
    } catch {
      return refuse(node, `${quote(node)} is not supported`, { mayFollow: true });
    }
  }
}

function bindParameters(scope: Scope, { routine, callable, argumentCount }: Request): Node {
  const bindOne = (parameter: ts.ParameterDeclaration, position: number): Node => {
    if (position >= argumentCount) return bindParameter(scope, parameter);
    const [type, home] = [scope.unit.types.of(parameter), newLocal()];
    routine.parameters.push(home);
    if (!ts.isIdentifier(parameter.name) || type.kind === 'optional')
      return bindParameter(scope, parameter, { node: home, type });
    scope.locals.set(parameter, { type, home });
    return NOTHING;
  };
  const steps = parametersOf(callable).map((each, position) =>
    scope.attempt(each, () => bindOne(each, position)),
  );
  return sequence(steps);
}

/** In Node's order: the fields' initialisers, the parameters' defaults, parameter properties, the body. */
function constructorBody(scope: Scope, declaration: ts.ClassDeclaration, request: Request): Node {
  const initialise = (field: Field): Node => {
    const place = fieldPlace(scope, scope.self as Value, nameOf(field)) as Place;
    if (ts.isParameter(field)) return writePlace(place, valueAt(variablePlace(scope, field, field)).node);
    if (field.initializer) return writePlace(place, scope.valueAs(field.initializer, place.type));
    return place.type.kind === 'optional' ? writePlace(place, ZERO) : NOTHING;
  };
  const fields = fieldsOf(declaration);
  const body = constructorOf(declaration)?.body;
  return sequence(
    fields
      .filter(ts.isPropertyDeclaration)
      .map((field) => scope.attempt(field, () => located(initialise(field), field))),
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
  scope.result = unit.program.refusals.attempt(
    callable,
    () => unit.types.resultOf(callable),
    () => NEVER,
  );
  const rest = ts.isBlock(body) ? scope.statement(body) : returnValue(scope, body);
  routine.body = sequence(start, rest, scope.result.kind === 'void' ? NOTHING : returnValue(scope));
}
