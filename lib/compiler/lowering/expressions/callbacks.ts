/* The methods of arrays that take a function. Each becomes a loop with the function in it, so nothing escapes. */
import ts from 'typescript';
import {
  assign,
  choice,
  compare,
  countUp,
  jump,
  newLabel,
  newLocal,
  NOTHING,
  ONE,
  sequence,
  using,
  ZERO,
} from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import { bindParameter } from '../declarations';
import type { Method, Scope } from '../scope';
import { elementPlace, elementTypeOf, isResizable, lengthOf } from '../storage/sequences';
import { demand } from '../storage/string-pool';
import { convert, noResult } from '../types/conversions';
import { booleanValue, numberValue, VOID, type Value } from '../types/value-type';
import { valueAt } from './access';
import { condition } from './logic';
import { negate } from './math';

const NO_START = 'reduce() of an empty array with no initial value';

/** Lowers an expression that the function returns, or else its lack of one. */
type Result = (expression?: ts.Expression) => Node;

function inline(scope: Scope, call: ts.CallExpression, args: Value[], lower: Result): Node {
  const arrow = call.arguments[0];
  if (!ts.isArrowFunction(arrow))
    return refuse(arrow, 'only an arrow function can stand here; write (x) => f(x)');
  const [{ body, parameters }, { leaveCallback, runsOnce }] = [arrow, scope];
  const [result, end] = [newLocal(), newLabel()];
  scope.runsOnce = false;
  scope.leaveCallback = (expression) => sequence(assign(result, lower(expression)), jump(end));
  const code = scope.attempt(arrow, () => {
    const start = parameters.map((parameter, position) => bindParameter(scope, parameter, args[position]));
    if (!ts.isBlock(body)) return sequence(start, lower(body));
    return sequence(start, scope.statement(body), assign(result, lower()), end, result);
  });
  Object.assign(scope, { leaveCallback, runsOnce });
  return code;
}

/** As under Node, no round is run for an element that is added meanwhile. `findIndex` alone visits one that is gone. */
function eachElement(scope: Scope, array: Value, name: string, round: (args: Value[]) => Node): Node {
  const rounds = (index: Node): Node => {
    const args = [valueAt(elementPlace(scope, array, index)), numberValue(index), array];
    const mayBeGone = name !== 'findIndex' && isResizable(scope, array.type);
    const body = using([args[0].node], (node) => round(args.with(0, { ...args[0], node })));
    return choice(mayBeGone ? compare('<', index, lengthOf(array.node)) : ONE, body);
  };
  return using([lengthOf(array.node)], (count) => countUp(count, rounds));
}

/** `forEach`, `some`, `every` and `findIndex`. */
export const visit: Method = (scope, receiver, call, name) => {
  if (call.arguments[1]) refuse(call.arguments[1], "a value for 'this' is not supported; leave it out");
  const [array, found, done] = [{ ...receiver, node: newLocal() }, newLocal(), newLabel()];
  const lower: Result = (node) =>
    !node ? ZERO : name === 'forEach' ? scope.effect(node) : condition(scope, node);
  const loop = eachElement(scope, array, name, (args) => {
    const [holds, stop] = [
      inline(scope, call, args, lower),
      sequence(assign(found, args[1].node), jump(done)),
    ];
    return name === 'forEach' ? holds : name === 'every' ? choice(holds, NOTHING, stop) : choice(holds, stop);
  });
  if (name === 'forEach') return { node: sequence(assign(array.node, receiver.node), loop), type: VOID };
  const index = sequence(assign(array.node, receiver.node), assign(found, negate(ONE)), loop, done, found);
  if (name === 'findIndex') return numberValue(index);
  return booleanValue(compare(name === 'some' ? '>=' : '<', index, ZERO));
};

export const reduce: Method = (scope, receiver, call, name) => {
  const [array, initial] = [{ ...receiver, node: newLocal() }, call.arguments.at(1)];
  const [total, type] = [newLocal(), scope.unit.types.of(call, elementTypeOf(array.type))];
  const first = initial
    ? scope.valueAs(initial, type)
    : sequence(demand(lengthOf(array.node), NO_START), ZERO);
  const lower: Result = (result) => (result ? scope.valueAs(result, type) : noResult(type));
  const loop = eachElement(scope, array, name, (args) => {
    const next = inline(scope, call, [{ node: total, type }, ...args], lower);
    return assign(total, initial ? next : choice(args[1].node, next, convert(args[0], type, call)));
  });
  return { node: sequence(assign(array.node, receiver.node), assign(total, first), loop, total), type };
};
