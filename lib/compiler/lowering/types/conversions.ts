/*
 * Nearly every conversion leaves the word as it is. The exception is `number | null` and `boolean | null`,
 * where a word has no value to spare for null. Such a "boxed" word is one of:
 *
 *   0       null
 *   odd     a value that fits 31 bits, shifted left by one
 *   even    the address of a heap word that holds any other value
 */
import type ts from 'typescript';
import {
  assign,
  binary,
  cell,
  choice,
  compare,
  constant,
  newLocal,
  nonNull,
  ONE,
  sequence,
  using,
} from '../../ir/build';
import { WORD, type Node } from '../../ir/nodes';
import { quote, refuse } from '../../refuse';
import { describe, fits, type Value, type ValueType } from './value-type';

export function box(value: Node): Node {
  return using([value], (held) => {
    const shifted = binary('<<', held, ONE);
    const word = newLocal();
    const onHeap = sequence(
      assign(word, { kind: 'allocate', bytes: constant(WORD) }),
      assign(cell(word, 0), held),
      word,
    );
    return choice(compare('==', binary('>>', shifted, ONE), held), binary('|', shifted, ONE), onHeap);
  });
}

/** Kills the process if the word is null, which a `!` or a stale narrowing can bring about. */
export function unbox(boxed: Node): Node {
  return using([boxed], (held) =>
    choice(binary('&', held, ONE), binary('>>', held, ONE), cell(nonNull(held), 0)),
  );
}

/** The value, where it is known not to be null. */
export function withoutNull({ node, type }: Value): Value {
  return type.kind === 'boxed' ? { node: unbox(node), type: type.inner } : { node, type };
}

export function refuseLargeNumber(node: ts.Node): never {
  const advice = 'keep from -2147483648 to 2147483647, or add "| 0" to wrap it';
  return refuse(node, `${quote(node)} is not a 32-bit integer; ${advice}`);
}

/** The word that stands for `value` where `type` is wanted. */
export function convert(value: Value, type: ValueType, at: ts.Node): Node {
  if (fits(value.type, type)) return value.node;
  if (type.kind === 'boxed' && fits(value.type, type.inner)) return box(value.node);
  if (value.type.kind === 'boxed' && fits(value.type.inner, type)) return unbox(value.node);
  if (type.kind === 'bits' && value.type.kind === 'number') return value.node;
  if (value.type.kind === 'bits') return refuseLargeNumber(at);
  const types = `'${describe(value.type)}' cannot be used as '${describe(type)}'`;
  return refuse(at, `${types}, for they are stored differently; use the same type for both`);
}

/** As `convert`, where tsc has worked `type` out from a narrowing that a call may have made untrue. */
export function convertKeepingNull(value: Value, type: ValueType, at: ts.Node): Value {
  if (value.type.kind === 'boxed' && fits(value.type.inner, type)) return value;
  return {
    node: convert(value, type, at),
    type: { ...type, nullable: type.nullable || value.type.nullable },
  };
}
