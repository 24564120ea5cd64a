/* `Atomics`, as the processor's locked instructions. */
import ts from 'typescript';
import { assign, binary, cell, compare, constant, newLocal, repeat, sequence, using } from '../../ir/build';
import { WORD, type Atomic, type Load, type Node, type Operator } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { boundsCheck, elementsOf, present } from '../storage/sequences';
import { negate } from './math';

type Operation = (word: Load, ...operands: Node[]) => Node;

function atomic(operation: Atomic['operation'], word: Load, ...operands: Node[]): Node {
  const address = binary('+', word.base, binary('*', word.index, constant(WORD)));
  return { kind: 'atomic', operation, address, operands };
}

/** `lock and` and its like do not give the old value, so this tries until no other process has come between. */
function bitwise(operator: Operator): Operation {
  return (word, value) => {
    const old = newLocal();
    const seen = atomic('compareExchange', word, old, binary(operator, old, value));
    return sequence(repeat(compare('!=', seen, old), assign(old, word), { testFirst: false }), old);
  };
}

const OPERATIONS: Record<string, Operation> = {
  load: (word) => word,
  store: (word, value) => sequence(atomic('exchange', word, value), value),
  exchange: (word, value) => atomic('exchange', word, value),
  compareExchange: (word, expected, value) => atomic('compareExchange', word, expected, value),
  add: (word, value) => atomic('add', word, value),
  sub: (word, value) => atomic('add', word, negate(value)),
  and: bitwise('&'),
  or: bitwise('|'),
  xor: bitwise('^'),
};

export function callAtomics(scope: Scope, name: string, call: ts.CallExpression): Node {
  if (!Object.hasOwn(OPERATIONS, name))
    refuse(call, `Atomics.${name} is not supported; loop on Atomics.load, and call sched_yield() meanwhile`);
  const [first, second, ...rest] = call.arguments;
  const array = scope.value(first);
  if (array.type.kind !== 'Int32Array') refuse(first, 'Atomics work on whole words; use an Int32Array');
  const operand = (node: ts.Expression): Node => (name === 'store' ? scope.number(node) : scope.bits(node));
  return using([present(array), scope.number(second), ...rest.map(operand)], (header, index, ...operands) =>
    sequence(boundsCheck(header, index), OPERATIONS[name](cell(elementsOf(header), index), ...operands)),
  );
}
