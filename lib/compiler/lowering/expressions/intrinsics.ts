/* The functions of libc/intrinsics.ts, which the subset cannot express. */
import ts from 'typescript';
import type { CallName } from '../../../abi/syscalls';
import { fieldsOf, nameOf } from '../../frontend/syntax';
import { constant, ONE, ZERO } from '../../ir/build';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { elementsOf, newView, present } from '../storage/sequences';
import { booleanValue, numberValue, type Value, type ValueType } from '../types/value-type';

function systemCall(scope: Scope, call: ts.CallExpression): Value {
  const [number, ...args] = call.arguments.map((argument) => scope.number(argument));
  if (number.kind === 'constant' && args.length <= 3) {
    return numberValue({ kind: 'systemCall', number: number.value, args });
  }
  return refuse(call, 'a system call takes a constant number and at most three arguments');
}

function objectAt(scope: Scope, [name, address]: readonly ts.Expression[]): Value {
  const declaration = scope.declarationOf(name);
  if (declaration === undefined || !ts.isClassDeclaration(declaration)) {
    return refuse(name, 'objectAt needs one of your classes; write its name here');
  }
  for (const field of fieldsOf(declaration)) {
    const { kind } = scope.unit.types.of(field.name);
    if (kind === 'number' || kind === 'boolean') continue;
    refuse(
      name,
      `objectAt needs number and boolean fields, unlike '${nameOf(field)}'; view an array with wordsAt`,
    );
  }
  if (scope.unit.program.lateClasses.has(declaration)) {
    refuse(name, 'objectAt needs a class whose fields are plainly all set; give each an initial value');
  }
  return { node: scope.number(address), type: { kind: 'class', declaration } };
}

function hasCall(scope: Scope, argument: ts.Expression): Value {
  const name = scope.unit.strings.textOf(scope.value(argument).node);
  if (name === undefined)
    refuse(argument, "hasCall needs a constant; write the name, as in hasCall('yield')");
  return booleanValue(scope.unit.platform.calls[name as CallName] ? ONE : ZERO);
}

export function callIntrinsic(scope: Scope, name: string, call: ts.CallExpression): Value {
  const [first, second] = call.arguments;
  if (name === 'systemCall') return systemCall(scope, call);
  if (name === 'hasCall') return hasCall(scope, first);
  if (name === 'tickRate') return numberValue(constant(scope.unit.platform.ticksPerTenSeconds));
  if (name === 'rdtsc') return numberValue({ kind: 'cycles' });
  if (name === 'allocate') return numberValue({ kind: 'allocate', bytes: scope.number(first) });
  if (name === 'objectAt') return objectAt(scope, call.arguments);
  if (name === 'addressOf') return numberValue(elementsOf(present(scope.value(first))));
  const type: ValueType = { kind: name === 'bytesAt' ? 'Uint8Array' : 'Int32Array' };
  return { node: newView(type, scope.number(first), scope.number(second)), type };
}
