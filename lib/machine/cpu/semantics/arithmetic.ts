/* Addition, subtraction and logic. */
import type { MemoryOperand } from '../decoding/instruction';
import { Formula, ZF } from '../flags';
import { Register } from '../registers';
import type { Emitter, Semantics } from './emitter';
import { type Expression, signed } from './source';

/** Sets the flags, and gives the result. */
type Calculation = (out: Emitter, a: Expression, b: Expression, size: number) => Expression;

function plain(operator: '+' | '-', formula: Formula): Calculation {
  return (out, a, b, size) => {
    out.setFlags(formula, size, a, b);
    return signed(`${a} ${operator} ${b}`, size);
  };
}

function withCarry(operator: '+' | '-', carries: 'carriesOf' | 'borrowsOf'): Calculation {
  return (out, a, b, size) => {
    const result = out.keep(signed(`${a} ${operator} ${b} ${operator} ${out.carry()}`, size));
    out.setFlags(Formula.Carries, size, result, `${carries}(${a}, ${b}, ${result})`);
    return result;
  };
}

function logical(operator: '&' | '|' | '^'): Calculation {
  return (out, a, b, size) => {
    const result = out.keep(`${a} ${operator} ${b}`);
    out.setFlags(Formula.Difference, size, result, '0');
    return result;
  };
}

const sum = plain('+', Formula.Sum);
const difference = plain('-', Formula.Difference);

function intoDestination(calculate: Calculation): Semantics {
  return (out, { operands: [destination, source], size }) => {
    const place = out.place(destination);
    const b = out.read(source);
    place.set(calculate(out, out.keep(place.value), b, size));
  };
}

function forFlagsOnly(calculate: Calculation): Semantics {
  return (out, { operands: [a, b], size }) => void calculate(out, out.read(a), out.read(b), size);
}

/** Adding a constant to a register moves a pointer, which the emitter likes to know. */
function movingPointers(calculate: Calculation, sign: 1 | -1): Semantics {
  return (out, instruction) => {
    const [destination, source] = instruction.operands;
    if (destination.kind === 'register' && source.kind === 'immediate' && instruction.size === 4) {
      forFlagsOnly(calculate)(out, instruction);
      out.setToOffset(destination.number, destination.number, (sign * source.value) | 0);
    } else {
      intoDestination(calculate)(out, instruction);
    }
  };
}

function byOne(operator: '+' | '-', formula: Formula): Semantics {
  return (out, { operands: [operand], size }) => {
    const place = out.place(operand);
    const result = out.keep(signed(`${place.value} ${operator} 1`, size));
    out.setFlags(formula, size, result, out.carry());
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
  adc: intoDestination(withCarry('+', 'carriesOf')),
  sbb: intoDestination(withCarry('-', 'borrowsOf')),
  and: intoDestination(logical('&')),
  or: intoDestination(logical('|')),
  xor: intoDestination(logical('^')),
  cmp: forFlagsOnly(difference),
  test: forFlagsOnly(logical('&')),
  inc: byOne('+', Formula.Increment),
  dec: byOne('-', Formula.Decrement),
  not,
  neg,
  xadd,
  cmpxchg,
  cmpxchg8b,
};
