/* The x87's registers and operands, as generated code reaches them. x87/fpu.ts describes the arrays. */
import type { MemoryOperand, Operand } from '../decoding/instruction';
import { ROUNDING_SHIFT, Word } from '../x87/fpu';
import { EXTRA_IN_DOUBLE } from '../x87/formats';
import type { X87Helper } from '../x87/helpers';
import type { Emitter, Place } from './emitter';
import type { Expression } from './source';

export const TOP = `fpuWords[${Word.top}]`;
export const STATUS = `fpuWords[${Word.status}]`;
export const CONTROL = `fpuWords[${Word.control}]`;
export const ROUNDING = `(${CONTROL} >> ${ROUNDING_SHIFT} & 3)`;

export interface Float {
  readonly value: Expression;
  readonly residue: Expression;
}

export const EMPTY: Float = { value: 'NaN', residue: 'NaN' };

export function exactly(value: Expression): Float {
  return { value, residue: '0' };
}

/** st(i), to be read or assigned. It stays the same register when the top moves. */
export function stackRegister(out: Emitter, i: number): Float {
  const register = out.keep(`${TOP} + ${out.constant(i)} & 7`);
  return { value: `values[${register}]`, residue: `residues[${register}]` };
}

export function keepFloat(out: Emitter, { value, residue }: Float): Float {
  return { value: out.keep(value), residue: out.keep(residue) };
}

export function assign(out: Emitter, register: Float, { value, residue }: Float): void {
  out.line(`${register.value} = ${value}; ${register.residue} = ${residue};`);
}

export function moveTop(out: Emitter, by: number): void {
  out.line(`${TOP} = ${TOP} + ${by & 7} & 7;`);
}

export function push(out: Emitter, { value, residue }: Float): void {
  const register = stackRegister(out, -1);
  const isFull = out.keep(`${register.residue} === ${register.residue}`);
  assign(out, register, { value: `${isFull} ? NaN : ${value}`, residue: `${isFull} ? 0.0 : ${residue}` });
  moveTop(out, -1);
}

export function pop(out: Emitter): void {
  assign(out, stackRegister(out, 0), EMPTY);
  moveTop(out, 1);
}

export function helperCall(name: X87Helper, ...integers: Expression[]): Expression {
  return `x87.${name}(${integers.join(', ')})`;
}

/** A word as an unsigned number. Numbers with a point make the arithmetic that of doubles. */
export function unsignedDouble(word: Expression): Expression {
  return `((${word} ^ -0x80000000) + 2147483648.0)`;
}

/** A float or a double in memory. */
export function floatIn(out: Emitter, operand: MemoryOperand): Float {
  const { size } = operand;
  const span = out.span(operand, 'read');
  const value = out.keep(span(0, size, 'Float').value);
  const [low, high] = [span(0, 4).value, span(size - 4, 4).value];
  const payload =
    size === 4
      ? `(${high} & 0x3fffff) * ${EXTRA_IN_DOUBLE}.0`
      : `(${high} & 0x7ffff) * 4294967296.0 + ${unsignedDouble(low)}`;
  return { value, residue: `(${value} === ${value} ? 0.0 : (${payload}) * (${high} < 0 ? 1.0 : -1.0))` };
}

/** Leaves the result of an operation to a helper, which finds the operands in the staging area. */
export function calculateWith(
  out: Emitter,
  operands: Float[],
  helper: X87Helper,
  ...integers: Expression[]
): void {
  const numbers = operands.flatMap(({ value, residue }) => [value, residue]);
  numbers.forEach((number, i) => out.line(`staging.setFloat64(${8 * i}, ${number}, true);`));
  out.line(`${helperCall(helper, ...integers)};`);
}

/** Copies the operand to the staging area, for a helper to read. */
export function loadWith(out: Emitter, operand: Operand, helper: X87Helper): void {
  piecesOf(out, operand, 'read').forEach(({ value }, i) =>
    out.line(`staging.setInt32(${4 * i}, ${value}, true);`),
  );
  out.line(`${helperCall(helper)};`);
}

/** Fills the operand with what a helper leaves in the staging area. */
export function storeWith(
  out: Emitter,
  operand: Operand,
  helper: X87Helper,
  ...integers: Expression[]
): void {
  const pieces = piecesOf(out, operand, 'write');
  out.line(`${helperCall(helper, ...integers)};`);
  pieces.forEach((piece, i) => piece.set(`staging.getInt32(${4 * i}, true)`));
}

/** Checks a memory operand, and cuts it into words and perhaps a half-word. */
export function piecesOf(out: Emitter, operand: Operand, access: 'read' | 'write'): Place[] {
  const span = out.span(operand as MemoryOperand, access);
  return Array.from({ length: Math.ceil(operand.size / 4) }, (_, i) =>
    span(4 * i, Math.min(4, operand.size - 4 * i)),
  );
}
