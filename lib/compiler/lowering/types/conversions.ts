/*
 * Nearly every conversion leaves the word as it is. The exception is `number | null` and `boolean | null`,
 * where a word has no value to spare for null. Such a "boxed" word is one of:
 *
 *   0       null
 *   odd     a value that fits 31 bits, shifted left by one
 *   even    the address of a heap word that holds any other value
 */
import type ts from 'typescript';
import { AbortReason } from '../../../abi/aborts';
import {
  assign,
  binary,
  cell,
  check,
  choice,
  compare,
  constant,
  newLocal,
  nonNull,
  NOTHING,
  ONE,
  sequence,
  using,
  ZERO,
} from '../../ir/build';
import { WORD, type Node } from '../../ir/nodes';
import { quote, refuse } from '../../refuse';
import { demand } from '../storage/string-pool';
import { canBeNull, contrast, fits, type Value, type ValueType } from './value-type';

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
  if (type.kind === 'optional') return withoutNull({ node, type: type.inner });
  return type.kind === 'boxed' ? { node: unbox(node), type: type.inner } : { node, type };
}

/** For where undefined and null come to the same, as they do left of `??`. */
export const undefinedAsNull = ({ node, type }: Value): Value => ({
  node,
  type: type.kind === 'optional' ? type.inner : type,
});

/** Kills the process if the value is undefined. */
export function defined(value: Value, at: ts.Node): Value {
  if (value.type.kind !== 'optional') return value;
  if (value.type.inner.kind === 'null')
    refuse(at, 'undefined cannot be used here; give a value, or leave the argument out');
  const checked = using([value.node], (held) => sequence(demand(held, 'undefined is used as a value'), held));
  const { node, type } = withoutNull({ ...value, node: checked });
  return { node, type: { ...type, nullable: false } };
}

/** Kills the process if the value is null, which would pass for undefined where it is going. */
export function notNull(value: Value): Value {
  const { node, type } = withoutNull(value);
  return { node: canBeNull(type) ? nonNull(node) : node, type: { ...type, nullable: false } };
}

/** What comes of a function's ending without a result. tsc believes that a switch over an enum covers every value. */
export function noResult({ kind }: ValueType): Node {
  return kind === 'void' ? NOTHING : kind === 'optional' ? ZERO : check(ZERO, AbortReason.Uninitialised);
}

export function refuseLargeNumber(node: ts.Node): never {
  const advice = 'keep from -2147483648 to 2147483647, or add "| 0" to wrap it';
  return refuse(node, `${quote(node)} is not a 32-bit integer; ${advice}`);
}

/** The word that stands for `value` where `type` is wanted. */
export function convert(value: Value, type: ValueType, at: ts.Node): Node {
  if (fits(value.type, type)) return value.node;
  const isOptional = value.type.kind === 'optional';
  if (type.kind === 'optional')
    return convert(isOptional ? undefinedAsNull(value) : notNull(value), type.inner, at);
  if (isOptional) return convert(defined(value, at), type, at);
  if (type.kind === 'boxed' && fits(value.type, type.inner)) return box(value.node);
  if (value.type.kind === 'boxed' && fits(value.type.inner, type)) return unbox(value.node);
  if (type.kind === 'bits' && value.type.kind === 'number') return value.node;
  if (value.type.kind === 'bits') return refuseLargeNumber(at);
  const types = contrast(value.type, type).join("' cannot be used as '");
  return refuse(at, `'${types}', for they are stored differently; declare both with the same type`);
}

/** As `convert`, where tsc has worked `type` out from a narrowing that a call may have made untrue. */
export function convertKeepingNull(value: Value, type: ValueType, at: ts.Node): Value {
  if (value.type.kind === 'boxed' && fits(value.type.inner, type)) return value;
  return {
    node: convert(value, type, at),
    type: { ...type, nullable: type.nullable || value.type.nullable },
  };
}
