/* Addition, subtraction and logic. */
import type { MemoryOperand } from '../decoding/instruction';
import { AF, CF, Formula, OF, ZF } from '../flags';
import { Register } from '../registers';
import type { Emitter, Semantics } from './emitter';
import { type Expression, signed } from './source';
import { guardStack } from './stack';

/** Sets the flags, and gives the result. */
type Calculation = (out: Emitter, a: Expression, b: Expression, size: number) => Expression;

const sum: Calculation = (out, a, b, size) => {
  const result = out.keep(signed(`${a} + ${b}`, size));
  out.setFlags(Formula.Sum, size, result, b);
  return result;
};

const difference: Calculation = (out, a, b, size) => {
  out.setFlags(Formula.Difference, size, a, b);
  return signed(`${a} - ${b}`, size);
};

function withCarry(operator: '+' | '-'): Calculation {
  return (out, a, b, size) => {
    const result = out.keep(signed(`${a} ${operator} ${b} ${operator} ${out.carry()}`, size));
    // A subtraction borrows where the addition that undoes it carries.
    const [part, whole] = operator === '+' ? [a, result] : [result, a];
    const carry = `(${part} & ${b} | (${part} | ${b}) & ~${whole}) >>> 31`;
    const overflow = `((${part} ^ ${whole}) & (${b} ^ ${whole})) >> 31 & ${OF}`;
    out.setResultFlags(
      size,
      result,
      CF | AF | OF,
      `${carry} | (${a} ^ ${b} ^ ${result}) & ${AF} | ${overflow}`,
    );
    return result;
  };
}

function logical(operator: '&' | '|' | '^'): Calculation {
  return (out, a, b, size) => {
    const result = out.keep(`${a} ${operator} ${b}`);
    out.setResultFlags(size, result);
    return result;
  };
}

function intoDestination(calculate: Calculation): Semantics {
  return (out, { operands: [destination, source], size }) => {
    const b = out.read(source);
    const place = out.place(destination);
    place.set(calculate(out, out.keep(place.value), b, size));
  };
}

function forFlagsOnly(calculate: Calculation): Semantics {
  return (out, { operands: [a, b], size }) => {
    const second = out.read(b);
    calculate(out, out.read(a), second, size);
  };
}

/** Adding a constant to a register moves a pointer, which the emitter likes to know. */
function movingPointers(calculate: Calculation, sign: 1 | -1): Semantics {
  return (out, instruction) => {
    const [destination, source] = instruction.operands;
    const isWholeRegister = destination.kind === 'register' && instruction.size === 4;
    if (isWholeRegister && destination.number === Register.esp && source.kind !== 'memory' && !out.isUser)
      guardStack(
        out,
        `(${-sign} * ${source.kind === 'immediate' ? out.constant(source.value) : out.read(source)})`,
      );
    if (isWholeRegister && source.kind === 'immediate') {
      calculate(out, out.read(destination), out.constant(source.value), 4);
      out.setToOffset(destination.number, destination.number, (sign * source.value) | 0);
    } else {
      intoDestination(calculate)(out, instruction);
    }
  };
}

function byOne(operator: '+' | '-', formula: Formula): Semantics {
  return (out, { operands: [operand], size }) => {
    const place = out.place(operand);
    const old = out.keep(place.value);
    const result = out.keep(signed(`${old} ${operator} 1`, size));
    out.setFlags(formula, size, formula === Formula.Sum ? result : old, '1', CF, out.carry());
    place.set(result);
  };
}

const not: Semantics = (out, { operands: [operand] }) => {
  const place = out.place(operand);
  place.set(`~${place.value}`);
};

const neg: Semantics = (out, { operands: [operand], size }) => {
  const place = out.place(operand);
  place.set(difference(out, '0', out.keep(place.value), size));
};

const xadd: Semantics = (out, { operands: [destination, source], size }) => {
  const place = out.place(destination);
  const old = out.keep(place.value);
  const result = sum(out, old, out.read(source), size);
  out.place(source).set(old);
  place.set(result);
};

const cmpxchg: Semantics = (out, { operands: [destination, source], size }) => {
  const place = out.place(destination);
  const accumulator = out.register(Register.eax, size);
  const [expected, found] = [out.keep(accumulator.value), out.keep(place.value)];
  difference(out, expected, found, size);
  out.when(`${expected} === ${found}`, () => place.set(out.read(source)));
  out.when(`${expected} !== ${found}`, () => accumulator.set(found));
};

const cmpxchg8b: Semantics = (out, { operands: [operand] }) => {
  const span = out.span(operand as MemoryOperand, 'write');
  const [low, high] = [span(0, 4), span(4, 4)];
  const [eax, edx] = [out.register(Register.eax), out.register(Register.edx)];
  const equal = out.keep(`${low.value} === ${eax.value} && ${high.value} === ${edx.value}`);
  out.changeFlags(ZF, `${equal} ? ${ZF} : 0`);
  eax.set(low.value);
  edx.set(high.value);
  out.when(equal, () => {
    low.set(out.slot(Register.ebx));
    high.set(out.slot(Register.ecx));
  });
};

export const ARITHMETIC = {
  add: movingPointers(sum, 1),
  sub: movingPointers(difference, -1),
  adc: intoDestination(withCarry('+')),
  sbb: intoDestination(withCarry('-')),
  and: intoDestination(logical('&')),
  or: intoDestination(logical('|')),
  xor: intoDestination(logical('^')),
  cmp: forFlagsOnly(difference),
  test: forFlagsOnly(logical('&')),
  inc: byOne('+', Formula.Sum),
  dec: byOne('-', Formula.Difference),
  not,
  neg,
  xadd,
  cmpxchg,
  cmpxchg8b,
};
