/* Small pieces of JavaScript. Each takes and gives an expression that is safe beside any operator. */
import { bitsIn } from '../sizes';

/** Source text of a JavaScript expression. */
export type Expression = string;

export function literal(value: number): Expression {
  return value < 0 ? `(${value})` : `${value}`;
}

/** Cuts any integer expression down to `size` bytes, and sign-extends it. */
export function signed(value: Expression, size: number): Expression {
  const spare = 32 - bitsIn(size);
  return size === 4 ? `(${value} | 0)` : `((${value}) << ${spare} >> ${spare})`;
}

/** The low `size` bytes, with zeros above them. All 4 bytes still make a signed integer. */
export function unsigned(value: Expression, size: number): Expression {
  return size === 4 ? value : `(${value} & ${2 ** bitsIn(size) - 1})`;
}

/** Bit number `index` of `value`, as 0 or 1. */
export function bit(value: Expression, index: Expression | number): Expression {
  return `(${value} >> (${index}) & 1)`;
}

/** A slot of the state that is too seldom used to be worth a variable. */
export function slotInMemory(index: number): Expression {
  return `state[${index}]`;
}
