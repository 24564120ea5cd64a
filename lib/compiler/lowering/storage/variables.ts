/* Locals, module-level variables and static fields. */
import ts from 'typescript';
import { isInLibc } from '../../frontend/host';
import { isConst, isGlobal, nameOf } from '../../frontend/syntax';
import { assign, cell, newLocal, NOTHING, sequence, ZERO } from '../../ir/build';
import { writableData, zeroedData } from '../../ir/data';
import { isNothing, isStatic, WORD, type Assign, type Node, type Static } from '../../ir/nodes';
import { quote, refuse } from '../../refuse';
import type { Scope } from '../scope';
import { convert, convertKeepingNull } from '../types/conversions';
import type { Value, ValueType } from '../types/value-type';
import type { Variable } from '../unit';
import { marked, type Place, type Slot } from './places';

export type VariableDeclaration =
  ts.VariableDeclaration | ts.BindingElement | ts.ParameterDeclaration | ts.PropertyDeclaration;

const hasNoValue = (declaration: VariableDeclaration): boolean =>
  !ts.isBindingElement(declaration) && declaration.initializer === undefined;

function inMemory(declaration: VariableDeclaration, type: ValueType, initial: Static = ZERO): Variable {
  const home = cell(writableData([initial], nameOf(declaration)), 0);
  const startsUnset = hasNoValue(declaration) && type.kind !== 'optional';
  return { type, home, assigned: startsUnset ? cell(zeroedData(WORD), 0) : undefined };
}

/** The value that a declaration gives its variable. A constant may hold bits that no other variable can. */
export function initialValue(
  scope: Scope,
  declaration: VariableDeclaration & { type?: ts.TypeNode },
  initializer: ts.Expression,
): Value {
  const { types } = scope.unit;
  const stated = declaration.type || !types.isAny(declaration.name) ? types.of(declaration.name) : undefined;
  const value = stated ? scope.expression(initializer, stated) : scope.value(initializer);
  const type = stated ?? types.of(declaration.name, value.type);
  const isWide = value.type.kind === 'bits' || value.type.unsigned;
  if (isWide && type.kind === 'number' && isConst(declaration)) return value;
  return convertKeepingNull(value, type, initializer);
}

/** Splits a value into the code that runs first and the word that it then gives, if that is known. */
function knownResult(node: Node): [Node, Static | undefined] {
  const steps = node.kind === 'sequence' ? node.steps : [node];
  const last = steps[steps.length - 1];
  return last && isStatic(last) ? [sequence(steps.slice(0, -1)), last] : [node, undefined];
}

function defineLocal(scope: Scope, declaration: VariableDeclaration, value?: Value): Node {
  const home = newLocal();
  if (value === undefined) {
    const assigned = newLocal();
    scope.locals.set(declaration, { type: scope.unit.types.of(declaration.name), home, assigned });
    return sequence(assign(home, ZERO), assign(assigned, ZERO));
  }
  const isKnown = isConst(declaration) && isStatic(value.node);
  scope.locals.set(declaration, { type: value.type, home: isKnown ? value.node : home });
  return isKnown ? NOTHING : assign(home, value.node);
}

function defineGlobal(scope: Scope, declaration: VariableDeclaration, value?: Value): Node {
  const { globals, types } = scope.unit;
  const usedEarly = globals.get(declaration);
  if (usedEarly) return value ? store(usedEarly.home, convert(value, usedEarly.type, declaration)) : NOTHING;
  const type = value?.type ?? types.of(declaration.name);
  const [code, known] = knownResult(value?.node ?? ZERO);
  const isKnown = value && known && isConst(declaration);
  const variable = isKnown ? { type, home: known } : inMemory(declaration, type, known);
  globals.set(declaration, variable);
  return known ? code : store(variable.home, code);
}

export function define(scope: Scope, declaration: VariableDeclaration, value?: Value): Node {
  if (!isGlobal(declaration)) return defineLocal(scope, declaration, value);
  // The functions that the initialiser calls must not yet see the variable as defined.
  scope.unit.lowerRequests();
  return sequence(defineGlobal(scope, declaration, value), scope.unit.markInitialised(declaration));
}

function globalVariable(scope: Scope, declaration: VariableDeclaration): Variable {
  const { globals } = scope.unit;
  if (!globals.has(declaration) && isInLibc(declaration)) {
    // libc's variables need no code to start them, so each is defined when it is first used.
    const initializer = declaration.initializer as ts.Expression;
    const code = defineGlobal(
      scope,
      declaration,
      scope.once(() => initialValue(scope, declaration, initializer)),
    );
    if (!isNothing(code))
      refuse(initializer, "libc's variables must start with values that are known beforehand");
  }
  const variable = globals.get(declaration) ?? inMemory(declaration, scope.unit.types.of(declaration.name));
  globals.set(declaration, variable);
  return variable;
}

/** tsc has made sure that the variable is no constant. */
const store = (home: Node, value: Node): Node => assign(home as Assign['target'], value);

function slotOfVariable({ home, assigned }: Variable, guard: Node): Slot {
  const slot = { guard, read: home, write: (value: Node) => store(home, value) };
  return assigned ? marked(slot, assigned) : slot;
}

export function variablePlace(scope: Scope, declaration: VariableDeclaration, at: ts.Node): Place {
  const global = isGlobal(declaration);
  const variable = global ? globalVariable(scope, declaration) : scope.locals.get(declaration);
  if (variable === undefined) {
    const advice = 'declare it above, outside any switch case';
    return refuse(at, `${quote(at)} is not declared here yet; ${advice}`, { mayFollow: true });
  }
  const guard = global ? scope.unit.requireInitialised(declaration) : NOTHING;
  return { type: variable.type, parts: [], slot: () => slotOfVariable(variable, guard) };
}
