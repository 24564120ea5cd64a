/* Multiplication and division. A double-size value is in ah:al, dx:ax or edx:eax. */
import { CF, OF } from '../flags';
import { Register } from '../registers';
import { bitsIn } from '../sizes';
import type { Emitter, Place, Semantics } from './emitter';
import { type Expression, signed, unsigned } from './source';

export const AH = 4;
export const DIVIDE_ERROR = `{ kind: 'divideError' }`;

function halves(out: Emitter, size: number): [low: Place, high: Place] {
  return [out.register(Register.eax, size), out.register(size === 1 ? AH : Register.edx, size)];
}

function productHigh(a: Expression, b: Expression, size: number, isSigned: boolean): Expression {
  if (size === 4) return `${isSigned ? 'signedProductHigh' : 'unsignedProductHigh'}(${a}, ${b})`;
  const factors = isSigned ? [a, b] : [unsigned(a, size), unsigned(b, size)];
  return `imul(${factors.join(', ')}) >> ${bitsIn(size)}`;
}

/** Sets the flags, and gives the two halves. */
function product(out: Emitter, [a, b]: Expression[], size: number, isSigned: boolean): Expression[] {
  const low = out.keep(signed(`imul(${a}, ${b})`, size));
  const high = out.keep(productHigh(a, b, size, isSigned));
  out.setResultFlags(size, low, CF | OF, `(${high} !== ${isSigned ? `${low} >> 31` : '0'}) * ${CF | OF}`);
  return [low, high];
}

function wideningMultiply(isSigned: boolean): Semantics {
  return (out, { operands: [operand], size }) => {
    const [lowPlace, highPlace] = halves(out, size);
    const [low, high] = product(out, [out.read(operand), lowPlace.value], size, isSigned);
    lowPlace.set(low);
    highPlace.set(high);
  };
}

const truncatingMultiply: Semantics = (out, { operands, size }) => {
  const factors = operands.slice(-2).map((operand) => out.read(operand));
  out.place(operands[0]).set(product(out, factors, size, true)[0]);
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

function unsignedDivision(out: Emitter, high: Expression, low: Expression, divisor: Expression): Expression {
  out.faultIf(`!below(${high}, ${divisor})`, DIVIDE_ERROR);
  return out.keep(`unsignedQuotient(${high}, ${low}, ${divisor})`);
}

/** Compilers divide only numbers of 32 bits, where nothing can go wrong unless the divisor is 0 or -1. */
function signedDivision(out: Emitter, high: Expression, low: Expression, divisor: Expression): Expression {
  const isPlain = out.keep(`${high} === ${low} >> 31 & below(1, ${divisor} + 1 | 0)`);
  out.faultIf(`!${isPlain} && !signedQuotientFits(${high}, ${low}, ${divisor})`, DIVIDE_ERROR);
  return out.keep(`(${isPlain} ? ${low} / ${divisor} : signedQuotient(${high}, ${low}, ${divisor})) | 0`);
}

function divide(isSigned: boolean): Semantics {
  return (out, { operands: [operand], size }) => {
    const divisor = isSigned ? out.read(operand) : unsigned(out.read(operand), size);
    const [high, low] = dividend(out, size, isSigned);
    const quotient = (isSigned ? signedDivision : unsignedDivision)(out, high, low, divisor);
    if (size < 4)
      out.faultIf(`${quotient} !== ${(isSigned ? signed : unsigned)(quotient, size)}`, DIVIDE_ERROR);
    const [quotientPlace, remainderPlace] = halves(out, size);
    remainderPlace.set(`${low} - imul(${quotient}, ${divisor}) | 0`);
    quotientPlace.set(quotient);
  };
}

export const MULTIPLY = { mul: wideningMultiply(false), imul, div: divide(false), idiv: divide(true) };
