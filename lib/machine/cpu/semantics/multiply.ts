/* Multiplication and division. A double-size value is in ah:al, dx:ax or edx:eax. */
import { CF, Formula, OF } from '../flags';
import { Register } from '../registers';
import { bitsIn, lowestOf } from '../sizes';
import type { Emitter, Place, Semantics } from './emitter';
import { type Expression, signed, unsigned } from './source';

export const AH = 4;
export const DIVIDE_ERROR = `{ kind: 'divideError' }`;

function halves(out: Emitter, size: number): [low: Place, high: Place] {
  return [out.register(Register.eax, size), out.register(size === 1 ? AH : Register.edx, size)];
}

function setOverflow(out: Emitter, size: number, low: Expression, overflowed: Expression): void {
  out.setFlags(Formula.Result, size, low, `+(${overflowed}) * ${CF | OF}`);
}

function productHigh(a: Expression, b: Expression, size: number, isSigned: boolean): Expression {
  if (size === 4) return `${isSigned ? 'signedProductHigh' : 'unsignedProductHigh'}(${a}, ${b})`;
  const factors = isSigned ? [a, b] : [unsigned(a, size), unsigned(b, size)];
  return `imul(${factors.join(', ')}) >> ${bitsIn(size)}`;
}

function wideningMultiply(isSigned: boolean): Semantics {
  return (out, { operands: [operand], size }) => {
    const [lowPlace, highPlace] = halves(out, size);
    const [a, b] = [out.read(operand), out.keep(lowPlace.value)];
    const low = out.keep(signed(`imul(${a}, ${b})`, size));
    const high = out.keep(productHigh(a, b, size, isSigned));
    setOverflow(out, size, low, `${high} !== ${isSigned ? `${low} >> 31` : '0'}`);
    lowPlace.set(low);
    highPlace.set(high);
  };
}

const truncatingMultiply: Semantics = (out, { operands, size }) => {
  const [a, b] = operands.slice(-2).map((operand) => out.read(operand));
  out.setFlags(Formula.Product, size, a, b);
  out.place(operands[0]).set(`imul(${a}, ${b})`);
};

const imul: Semantics = (out, instruction) => {
  (instruction.operands.length === 1 ? wideningMultiply(true) : truncatingMultiply)(out, instruction);
};

/** The dividend as two 32-bit halves, whatever its size. */
function dividend(out: Emitter, size: number, isSigned: boolean): [high: Expression, low: Expression] {
  const [low, high] = halves(out, size);
  if (size === 4) return [high.value, out.keep(low.value)];
  const upper = isSigned ? high.value : unsigned(high.value, size);
  const whole = out.keep(`${upper} << ${bitsIn(size)} | ${unsigned(low.value, size)}`);
  return [isSigned ? `${whole} >> 31` : '0', whole];
}

function divide(isSigned: boolean): Semantics {
  return (out, { operands: [operand], size }) => {
    const divisor = isSigned ? out.read(operand) : unsigned(out.read(operand), size);
    const [high, low] = dividend(out, size, isSigned);
    const quotient = out.keep(
      `${isSigned ? 'signedQuotient' : 'unsignedQuotient'}(${high}, ${low}, ${divisor})`,
    );
    const least = isSigned ? lowestOf(size) : 0;
    out.faultIf(`!(${quotient} >= ${least} && ${quotient} < ${least + 2 ** bitsIn(size)})`, DIVIDE_ERROR);
    const [quotientPlace, remainderPlace] = halves(out, size);
    remainderPlace.set(`${low} - imul(${quotient}, ${divisor}) | 0`);
    quotientPlace.set(`${quotient} | 0`);
  };
}

export const MULTIPLY = { mul: wideningMultiply(false), imul, div: divide(false), idiv: divide(true) };
