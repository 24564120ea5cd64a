/* Shifts and rotations. The count is taken modulo 32, and a count of 0 changes nothing, not even a flag. */
import { CF, OF } from '../flags';
import { bitsIn } from '../sizes';
import type { Emitter, Semantics } from './emitter';
import { bit, type Expression, signed, unsigned } from './source';

interface Inputs {
  readonly value: Expression;
  /** From 1 to 31. */
  readonly count: Expression;
  /** Where `shld` and `shrd` take their new bits from. */
  readonly filler: Expression;
  readonly size: number;
  /** The size in bits. */
  readonly width: number;
}

/** Sets the flags, and gives the result. */
type Shift = (out: Emitter, inputs: Inputs) => Expression;

function shifting(shift: Shift): Semantics {
  return (out, { operands, size }) => {
    const place = out.place(operands[0]);
    const counter = operands[operands.length - 1];
    const apply = (count: Expression): void => {
      const filler = operands.length === 3 ? out.read(operands[1]) : '0';
      place.set(shift(out, { value: out.keep(place.value), count, filler, size, width: bitsIn(size) }));
    };
    if (counter.kind !== 'immediate') {
      const count = out.keep(`${out.read(counter)} & 31`);
      out.when(`${count} !== 0`, () => apply(count));
    } else if ((counter.value & 31) !== 0) {
      apply(out.constant(counter.value & 31));
    }
  };
}

/** OF is defined for a count of 1 only, where it says that the sign changed. */
function carryAndOverflow(carry: Expression, value: Expression, result: Expression): Expression {
  return `${carry} | (${value} ^ ${result}) >> 31 & ${OF}`;
}

function shift(formula: (inputs: Inputs) => [result: Expression, carry: Expression]): Semantics {
  return shifting((out, inputs) => {
    const [shifted, carry] = formula(inputs);
    const result = out.keep(signed(shifted, inputs.size));
    out.setResultFlags(inputs.size, result, CF | OF, carryAndOverflow(carry, inputs.value, result));
    return result;
  });
}

function rotate(direction: 'left' | 'right'): Semantics {
  return shifting((out, { value, count, size, width }) => {
    const left = out.keep(`${direction === 'left' ? count : `${width} - ${count}`} & ${width - 1}`);
    const result = out.keep(
      signed(`${value} << ${left} | ${unsigned(value, size)} >>> ${width} - ${left}`, size),
    );
    out.changeFlags(CF | OF, carryAndOverflow(bit(result, direction === 'left' ? 0 : 31), value, result));
    return result;
  });
}

/** With CF, the ring is one bit longer than the operand. These are rare, so they go bit by bit. */
function rotateThroughCarry(direction: 'left' | 'right'): Semantics {
  return shifting((out, { value, count, size, width }) => {
    const [result, carry, turns] = [out.keep(value), out.keep(out.carry()), out.keep(count)];
    const [turned, fallen] =
      direction === 'left'
        ? [`${result} << 1 | ${carry}`, bit(result, 31)]
        : [`${unsigned(result, size)} >>> 1 | ${carry} << ${width - 1}`, bit(result, 0)];
    out.line('turning: for (;;) {');
    const nextCarry = out.keep(fallen);
    out.line(`${result} = ${signed(turned, size)}; ${carry} = ${nextCarry}; ${turns} = ${turns} - 1;`);
    out.line(`if (${turns} === 0) break turning; }`);
    out.changeFlags(CF | OF, carryAndOverflow(carry, value, result));
    return result;
  });
}

export const SHIFTS = {
  shl: shift(({ value, count, width }) => [
    `${value} << ${count}`,
    bit(`${value} << ${count} - 1`, width - 1),
  ]),
  shr: shift(({ value, count, size }) => [
    `${unsigned(value, size)} >>> ${count}`,
    bit(unsigned(value, size), `${count} - 1`),
  ]),
  sar: shift(({ value, count }) => [`${value} >> ${count}`, bit(value, `${count} - 1`)]),
  shld: shift(({ value, count, filler, size, width }) => [
    `${value} << ${count} | ${unsigned(filler, size)} >>> ${width} - ${count}`,
    bit(value, `${width} - ${count}`),
  ]),
  shrd: shift(({ value, count, filler, size, width }) => [
    `${unsigned(value, size)} >>> ${count} | ${filler} << ${width} - ${count}`,
    bit(value, `${count} - 1`),
  ]),
  rol: rotate('left'),
  ror: rotate('right'),
  rcl: rotateThroughCarry('left'),
  rcr: rotateThroughCarry('right'),
};
