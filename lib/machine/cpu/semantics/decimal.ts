/* Corrections for arithmetic on decimal digits: two to a byte (daa, das), or one (the others). */
import { AF, CF } from '../flags';
import { Register } from '../registers';
import type { Emitter, Semantics } from './emitter';
import { AH, DIVIDE_ERROR } from './multiply';
import { type Expression, signed, unsigned } from './source';

function readAl(out: Emitter): Expression {
  return out.keep(unsigned(out.slot(Register.eax), 1));
}

function lowDigitOverflowed(out: Emitter, al: Expression): Expression {
  return out.keep(`(${al} & 15) > 9 || (${out.statusFlags()} & ${AF}) !== 0`);
}

function setAl(out: Emitter, value: Expression, carries: Expression): void {
  const result = out.keep(signed(value, 1));
  out.setResultFlags(1, result, AF | CF, carries);
  out.register(Register.eax, 1).set(result);
}

function adjustPacked(operator: '+' | '-'): Semantics {
  return (out) => {
    const al = readAl(out);
    const low = lowDigitOverflowed(out, al);
    const high = out.keep(`${al} > 0x99 || ${out.carry()} === 1`);
    const carry = operator === '-' ? `${high} || ${low} && ${al} < 6` : high;
    const correction = `((${low} ? 0x06 : 0) + (${high} ? 0x60 : 0))`;
    setAl(out, `${al} ${operator} ${correction}`, `(${low} ? ${AF} : 0) | (${carry} ? ${CF} : 0)`);
  };
}

function adjustUnpacked(operator: '+' | '-'): Semantics {
  return (out) => {
    const overflowed = lowDigitOverflowed(out, readAl(out));
    const ax = out.register(Register.eax, 2);
    ax.set(`(${ax.value} ${operator} (${overflowed} ? 0x106 : 0)) & 0xff0f`);
    out.changeFlags(AF | CF, `${overflowed} ? ${AF | CF} : 0`);
  };
}

const aam: Semantics = (out, { operands: [operand] }) => {
  const base = unsigned(out.read(operand), 1);
  out.faultIf(`${base} === 0`, DIVIDE_ERROR);
  const al = readAl(out);
  out.register(AH, 1).set(`${al} / ${base}`);
  setAl(out, `${al} % ${base}`, '0');
};

const aad: Semantics = (out, { operands: [operand] }) => {
  const ah = out.register(AH, 1);
  setAl(out, `${readAl(out)} + ${ah.value} * ${out.read(operand)}`, '0');
  ah.set('0');
};

export const DECIMAL = {
  daa: adjustPacked('+'),
  das: adjustPacked('-'),
  aaa: adjustUnpacked('+'),
  aas: adjustUnpacked('-'),
  aam,
  aad,
};
