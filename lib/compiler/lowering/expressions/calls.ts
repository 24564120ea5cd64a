/* Calls and `new`. */
import ts from 'typescript';
import { isInLibc, isIntrinsic } from '../../frontend/host';
import {
  functionOf,
  methodsNamed,
  nameOf,
  parametersOf,
  withoutParentheses,
  type Callable,
} from '../../frontend/syntax';
import { NOTHING, sequence, ZERO } from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { quote, refuse } from '../../refuse';
import type { Scope } from '../scope';
import { newInstance, receiverOf } from '../storage/objects';
import { booleanValue, numberValue, STRING, VOID, type Value, type ValueType } from '../types/value-type';
import { refuseBuiltIn } from './access';
import { callBuiltInMethod, newPlainArray, newTypedArray } from './arrays';
import { callAtomics } from './atomics';
import { callIntrinsic } from './intrinsics';
import { toBoolean } from './logic';
import { callMath } from './math';
import { toNumber } from './operators';
import { objectOf } from './optional-chains';
import { consoleLog, print } from './printing';
import { isInteger } from './rounding';
import { joinPieces, makesText, piecesOf } from './text';

type Invocation = ts.CallExpression | ts.NewExpression;

function invoke(scope: Scope, callable: Callable, node: Invocation, ...receiver: Node[]): Value {
  const { unit } = scope;
  const [parameters, given] = [parametersOf(callable), node.arguments ?? []];
  const isRequired = (each: ts.ParameterDeclaration): boolean => !each.initializer && !each.questionToken;
  if (given.length > parameters.length || parameters.slice(given.length).some(isRequired)) {
    refuse(
      node,
      `${quote(node.expression)} must be given one argument for each parameter that it declares; add or remove one`,
    );
  }
  const args = given.map((argument, position) => {
    const [parameter, { checker }] = [parameters[position], unit.program];
    const type = checker.getTypeAtLocation(argument);
    if (parameter.initializer && type.isUnion() && type.types.includes(checker.getUndefinedType()))
      refuse(
        argument,
        `${quote(argument)} may be undefined, which cannot stand for a default; add ?? and a value`,
      );
    return scope.valueAs(argument, unit.types.of(parameter));
  });
  return {
    node: { kind: 'call', routine: unit.routine(callable, args.length), args: [...receiver, ...args] },
    type: ts.isClassDeclaration(callable) ? VOID : unit.types.resultOf(callable),
  };
}

function refuseCallee(callee: ts.Expression): never {
  return refuse(
    callee,
    `${quote(callee)} cannot be called; call a function or a method of yours by its name`,
  );
}

function callFunction(scope: Scope, declaration: ts.Declaration, call: ts.CallExpression): Value {
  const callable = functionOf(declaration) ?? refuseCallee(call.expression);
  if (isIntrinsic(callable)) return callIntrinsic(scope, nameOf(callable), call);
  const libcName = isInLibc(callable) && ts.isFunctionDeclaration(callable) && nameOf(callable);
  if (libcName === 'print') return { node: print(scope, call.arguments[0]), type: VOID };
  if (libcName === 'exit') {
    // The status goes nowhere, so it need not be passed.
    const status = call.arguments.map((each) => scope.effect(each));
    return { node: sequence(status, scope.unit.libc('exit')), type: { kind: 'never' } };
  }
  // Only a function declaration is there before its module runs.
  const owner = ts.isMethodDeclaration(callable) ? callable.parent : declaration;
  const guard = ts.isFunctionDeclaration(callable) ? NOTHING : scope.unit.requireInitialised(owner);
  const { node, type } = invoke(scope, callable, call);
  return { node: sequence(guard, node), type };
}

function callBuiltIn(scope: Scope, name: string, call: ts.CallExpression, expected?: ValueType): Value {
  const [argument] = call.arguments;
  if (name.startsWith('Math.')) return numberValue(callMath(scope, name.slice('Math.'.length), call));
  if (name.startsWith('Atomics.'))
    return numberValue(callAtomics(scope, name.slice('Atomics.'.length), call));
  if (name === 'console.log') return { node: consoleLog(scope, call), type: VOID };
  if (name === 'Array') return newPlainArray(scope, call, expected);
  if (name === 'Number' && argument) return toNumber(scope, argument);
  if (name === 'Boolean' && argument) return toBoolean(scope, argument);
  if (name === 'Number.isInteger') return booleanValue(isInteger(scope, argument));
  if (name === 'isNaN' || name === 'Number.isNaN')
    return booleanValue(sequence(scope.number(argument), ZERO));
  if (name === 'String.fromCharCode') {
    if (call.arguments.length !== 1) refuse(call, `${name} takes one code; call it for each character`);
    return { node: scope.unit.strings.anyCharacter(scope.bits(argument), call), type: STRING };
  }
  return refuseBuiltIn(call, name);
}

function callMethod(
  scope: Scope,
  callee: ts.PropertyAccessExpression,
  call: ts.CallExpression,
  expected?: ValueType,
): Value {
  const name = callee.name.text;
  // `fill` gives its receiver, so what is expected of the one is expected of the other.
  const object = objectOf(scope, callee, name === 'fill' ? expected : undefined);
  if (object.type.kind !== 'class') return callBuiltInMethod(scope, object, callee.name, call);
  const method =
    methodsNamed(object.type.declaration, name).find(ts.isMethodDeclaration) ?? refuseCallee(callee);
  return invoke(scope, method, call, receiverOf(scope, object));
}

export function callExpression(scope: Scope, call: ts.CallExpression, expected?: ValueType): Value {
  const callee = withoutParentheses(call.expression);
  if (makesText(scope, call)) return joinPieces(scope, piecesOf(scope, call), call);
  const builtIn = scope.builtInName(callee);
  if (builtIn) return callBuiltIn(scope, builtIn, call, expected);
  const declaration = scope.declarationOf(callee);
  if (declaration) return callFunction(scope, declaration, call);
  return ts.isPropertyAccessExpression(callee)
    ? callMethod(scope, callee, call, expected)
    : refuseCallee(callee);
}

export function newExpression(scope: Scope, node: ts.NewExpression, expected?: ValueType): Value {
  const declaration = scope.declarationOf(node.expression);
  if (declaration && ts.isClassDeclaration(declaration)) {
    const made = newInstance(scope, declaration, (object) => invoke(scope, declaration, node, object).node);
    return { ...made, node: sequence(scope.unit.requireInitialised(declaration), made.node) };
  }
  const kind = scope.builtInName(node.expression);
  if (kind?.endsWith('Error'))
    refuse(node, `an error can only be thrown at once; write throw new ${kind}(...)`);
  if (kind === 'Array') return newPlainArray(scope, node, expected);
  if (kind === 'Uint8Array' || kind === 'Int32Array') return newTypedArray(scope, node, { kind });
  return refuse(
    node,
    `new ${quote(node.expression)} is not supported; use Array, Int32Array, Uint8Array or your own class`,
  );
}
