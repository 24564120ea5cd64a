/* The x87. Exceptions are always masked, so only a memory operand can fault. */
import type {
  Instruction,
  MemoryOperand,
  Operand,
  SpecialOperand,
  X87Operation,
} from '../decoding/instruction';
import { CF, Condition, PF, STATUS_FLAGS, ZF } from '../flags';
import { CONDITION_CODES, Rounding, TOP_SHIFT } from '../x87/fpu';
import { FUNCTIONS } from '../x87/functions';
import type { X87Helper } from '../x87/helpers';
import type { Emitter, Semantics } from './emitter';
import { type Expression, unsigned } from './source';
import {
  assign,
  calculateWith,
  CONTROL,
  EMPTY,
  exactly,
  type Float,
  floatIn,
  helperCall,
  keepFloat,
  loadWith,
  moveTop,
  piecesOf,
  pop,
  push,
  ROUNDING,
  stackRegister,
  STATUS,
  storeWith,
  TOP,
  unsignedDouble,
} from './x87-stack';

function registerIn(out: Emitter, operand: Operand): Float {
  return stackRegister(out, (operand as SpecialOperand).number);
}

/** The last operand, or st(1) if there is none. */
function source(out: Emitter, { operation, operands }: Instruction): Float {
  const operand = operands.at(-1);
  if (operand?.kind !== 'memory') return operand ? registerIn(out, operand) : stackRegister(out, 1);
  return operation.startsWith('fi') ? exactly(out.read(operand)) : floatIn(out, operand);
}

function popping(semantics: Semantics): Semantics {
  return (out, instruction) => {
    semantics(out, instruction);
    pop(out);
  };
}

function constant(value: number): Semantics {
  return (out) => push(out, exactly(`${value}`));
}

/** A 64-bit integer. */
function longIn(out: Emitter, operand: Operand): Float {
  const [low, high] = piecesOf(out, operand, 'read');
  const lower = out.keep(unsignedDouble(low.value));
  const upper = out.keep(`${high.value} * 4294967296.0`);
  const value = out.keep(`${upper} + ${lower}`);
  return { value, residue: `${upper} - ${value} + ${lower}` };
}

const load: Semantics = (out, instruction) => {
  const [operand] = instruction.operands;
  if (operand.kind === 'float') push(out, keepFloat(out, registerIn(out, operand)));
  else if (operand.size === 10) loadWith(out, operand, 'pushExtended');
  else if (operand.size === 8 && instruction.operation === 'fild') push(out, longIn(out, operand));
  else push(out, source(out, instruction));
};

const store: Semantics = (out, { operands: [operand] }) => {
  if (operand.kind === 'float') return assign(out, registerIn(out, operand), stackRegister(out, 0));
  if (operand.size === 10) return storeWith(out, operand, 'stageExtended');
  const span = out.span(operand as MemoryOperand, 'write');
  const { value, residue } = stackRegister(out, 0);
  const isNearest = operand.size === 4 ? ` && ${ROUNDING} === ${Rounding.Nearest}` : '';
  const isPlain = out.keep(`${value} === ${value} && ${residue} === 0${isNearest}`);
  out.when(isPlain, () => span(0, operand.size, 'Float').set(value));
  out.when(`!${isPlain}`, () => {
    out.line(`${helperCall('stageFloat', `${operand.size}`)};`);
    for (let at = 0; at < operand.size; at += 4) span(at, 4).set(`staging.getInt32(${at}, true)`);
  });
};

/** What a cast in C nearly always does is written out in place. */
function storeInteger(rounding: Expression): Semantics {
  return (out, { operands: [operand] }) => {
    const [low, high] = piecesOf(out, operand, 'write');
    const { value, residue } = stackRegister(out, 0);
    const isSmall = `abs(${value}) < ${operand.size === 2 ? 0x7fff : 0x7fffffff} && ${residue} === 0`;
    const isPlain = out.keep(`${rounding} === ${Rounding.TowardZero} && ${isSmall}`);
    out.when(`!${isPlain}`, () => out.line(`${helperCall('stageInteger', `${operand.size}`, rounding)};`));
    const whole = out.keep(`${isPlain} ? ${value} | 0 : staging.getInt32(0, true)`);
    low.set(whole);
    high?.set(`${isPlain} ? ${whole} >> 31 : staging.getInt32(4, true)`);
  };
}

const fxch: Semantics = (out, { operands }) => {
  const [top, other] = [stackRegister(out, 0), registerIn(out, operands[0])];
  const old = keepFloat(out, top);
  assign(out, top, other);
  assign(out, other, old);
};

function moveIf(condition: Condition): Semantics {
  return (out, { operands }) =>
    out.when(out.holds(condition), () => assign(out, stackRegister(out, 0), registerIn(out, operands[1])));
}

/** Doubles hold every integer below this. */
const EXACT_LIMIT = `${2 ** 53}.0`;

function arithmetic(operator: '+' | '-' | '*' | '/', order?: 'reversed'): Semantics {
  return (out, instruction) => {
    const { operands } = instruction;
    const i = operands.length === 2 ? (operands[0] as SpecialOperand).number : 0;
    const destination = stackRegister(out, i);
    const other = source(out, instruction);
    const [a, b] = order ? [other, destination] : [destination, other];
    const result = out.keep(`${a.value} ${operator} ${b.value}`);
    const isSum = operator === '+' || operator === '-';
    const inRegisters = operands.at(-1)?.kind === 'memory' ? [destination] : [a, b];
    const isExact = [
      `abs(${result}) < ${EXACT_LIMIT}`,
      ...inRegisters.map(({ residue }) => `${residue} === 0`),
    ];
    const isPlain = out.keep(isSum ? isExact.join(' && ') : `${result} === ${result}`);
    out.when(isPlain, () => assign(out, destination, exactly(result)));
    out.when(`!${isPlain}`, () =>
      calculateWith(out, [a, b], isSum ? 'setSum' : 'setNan', out.constant(i), operator === '-' ? '-1' : '1'),
    );
  };
}

const [add, multiply, subtract, divide] = (['+', '*', '-', '/'] as const).map((operator) =>
  arithmetic(operator),
);
const [subtractFrom, divideInto] = [arithmetic('-', 'reversed'), arithmetic('/', 'reversed')];

function changeTop(change: (top: Float) => Float): Semantics {
  return (out) => {
    const top = stackRegister(out, 0);
    assign(out, top, change(keepFloat(out, top)));
  };
}

/** How st(0) compares with `other`, as ZF, PF and CF. Shifted up by 8 bits, these are C3, C2 and C0. */
function comparison(out: Emitter, other: Expression): Expression {
  const [a, b] = [out.keep(stackRegister(out, 0).value), out.keep(other)];
  const unordered = `(${a} !== ${a} | ${b} !== ${b})`;
  return `((${a} < ${b}) * ${CF} | (${a} === ${b}) * ${ZF} | ${unordered} * ${ZF | PF | CF})`;
}

function compareWith(out: Emitter, other: Expression): void {
  out.line(`${STATUS} = ${STATUS} & ${~CONDITION_CODES} | ${comparison(out, other)} << 8;`);
}

const compare: Semantics = (out, instruction) => compareWith(out, source(out, instruction).value);

const compareIntoFlags: Semantics = (out, instruction) => {
  out.changeFlags(STATUS_FLAGS, comparison(out, source(out, instruction).value));
};

const ffree: Semantics = (out, { operands }) => assign(out, registerIn(out, operands[0]), EMPTY);

function helper(name: X87Helper): Semantics {
  return (out) => out.line(`${helperCall(name)};`);
}

const functions = Object.fromEntries(Object.keys(FUNCTIONS).map((name) => [name, helper(name as X87Helper)]));

export const X87: Record<Exclude<X87Operation, 'fwait' | 'fnop'>, Semantics> = {
  ...(functions as Record<keyof typeof FUNCTIONS, Semantics>),
  ...{
    fyl2x: popping(helper('fyl2x')),
    fyl2xp1: popping(helper('fyl2xp1')),
    fpatan: popping(helper('fpatan')),
  },
  fchs: changeTop(({ value, residue }) => ({ value: `-${value}`, residue: `-${residue}` })),
  fabs: changeTop(({ value, residue }) => ({
    value: `abs(${value})`,
    residue: `${value} !== ${value} ? -abs(${residue}) : ${value} < 0 ? -${residue} : ${residue}`,
  })),
  fsqrt: changeTop(({ value, residue }) => ({
    value: `sqrt(${value})`,
    residue: `${value} === ${value} ? 0.0 : ${residue}`,
  })),

  ...{ fld: load, fild: load, fst: store, fstp: popping(store), fxch },
  fist: storeInteger(ROUNDING),
  fistp: popping(storeInteger(ROUNDING)),
  fisttp: popping(storeInteger(`${Rounding.TowardZero}`)),
  fbld: (out, { operands }) => loadWith(out, operands[0], 'pushDecimal'),
  fbstp: popping((out, { operands }) => storeWith(out, operands[0], 'stageDecimal')),

  ...{ fldz: constant(0), fld1: constant(1), fldpi: constant(Math.PI) },
  ...{ fldl2t: constant(Math.log2(10)), fldl2e: constant(Math.LOG2E) },
  ...{ fldlg2: constant(Math.log10(2)), fldln2: constant(Math.LN2) },

  ...{ fcmovb: moveIf(Condition.b), fcmovnb: moveIf(Condition.ae) },
  ...{ fcmove: moveIf(Condition.e), fcmovne: moveIf(Condition.ne) },
  ...{ fcmovbe: moveIf(Condition.be), fcmovnbe: moveIf(Condition.a) },
  ...{ fcmovu: moveIf(Condition.p), fcmovnu: moveIf(Condition.np) },

  ...{ fadd: add, fiadd: add, faddp: popping(add) },
  ...{ fmul: multiply, fimul: multiply, fmulp: popping(multiply) },
  ...{ fsub: subtract, fisub: subtract, fsubp: popping(subtract) },
  ...{ fsubr: subtractFrom, fisubr: subtractFrom, fsubrp: popping(subtractFrom) },
  ...{ fdiv: divide, fidiv: divide, fdivp: popping(divide) },
  ...{ fdivr: divideInto, fidivr: divideInto, fdivrp: popping(divideInto) },

  // With exceptions masked, the unordered comparisons are the same as the others.
  ...{ fcom: compare, fucom: compare, ficom: compare },
  ...{ fcomp: popping(compare), fucomp: popping(compare), ficomp: popping(compare) },
  ...{ fcompp: popping(popping(compare)), fucompp: popping(popping(compare)) },
  ...{ fcomi: compareIntoFlags, fcomip: popping(compareIntoFlags) },
  ...{ fucomi: compareIntoFlags, fucomip: popping(compareIntoFlags) },
  ftst: (out) => compareWith(out, '0'),

  fdecstp: (out) => moveTop(out, -1),
  fincstp: (out) => moveTop(out, 1),
  ...{ ffree, ffreep: popping(ffree), fnclex: helper('fnclex'), fninit: helper('fninit') },
  fldcw: (out, { operands }) => out.line(`${CONTROL} = ${unsigned(out.read(operands[0]), 2)};`),
  fnstcw: (out, { operands }) => out.place(operands[0]).set(CONTROL),
  fnstsw: (out, { operands }) => out.place(operands[0]).set(`${STATUS} | ${TOP} << ${TOP_SHIFT}`),
  fldenv: (out, { operands }) => loadWith(out, operands[0], 'fldenv'),
  frstor: (out, { operands }) => loadWith(out, operands[0], 'frstor'),
  fnstenv: (out, { operands }) => storeWith(out, operands[0], 'fnstenv'),
  fnsave: (out, { operands }) => storeWith(out, operands[0], 'fnsave'),
};
