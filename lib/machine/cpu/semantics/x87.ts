/* The x87. Its registers stay in the `Fpu` object, which generated code knows as `fpu`. */
import type {
  Instruction,
  MemoryOperand,
  Operand,
  SpecialOperand,
  X87Operation,
} from '../decoding/instruction';
import { Condition, Formula } from '../flags';
import type { ENVIRONMENT } from '../x87/environment';
import type { FORMATS } from '../x87/formats';
import { Rounding } from '../x87/fpu';
import { FUNCTIONS } from '../x87/functions';
import type { Emitter, Place, Semantics } from './emitter';
import { type Expression, unsigned } from './source';

type Helper = keyof typeof FORMATS | keyof typeof FUNCTIONS | keyof typeof ENVIRONMENT;

function callHelper(out: Emitter, name: Helper, ...rest: Expression[]): void {
  out.line(`x87.${name}(${['fpu', ...rest].join(', ')});`);
}

/** The i of st(i). */
function indexOf(out: Emitter, operand: Operand): Expression {
  return out.constant((operand as SpecialOperand).number);
}

/** Checks a memory operand, and cuts it into words and perhaps a half-word. */
function piecesOf(out: Emitter, operand: Operand, access: 'read' | 'write'): Place[] {
  const span = out.span(operand as MemoryOperand, access);
  return Array.from({ length: Math.ceil(operand.size / 4) }, (_, i) =>
    span(4 * i, Math.min(4, operand.size - 4 * i)),
  );
}

function stage(out: Emitter, operand: Operand): void {
  piecesOf(out, operand, 'read').forEach(({ value }, i) =>
    out.line(`staging.setInt32(${4 * i}, ${value}, true);`),
  );
}

function loadWith(out: Emitter, operand: Operand, helper: Helper): void {
  stage(out, operand);
  callHelper(out, helper);
}

function storeWith(out: Emitter, operand: Operand, helper: Helper, ...rest: Expression[]): void {
  const pieces = piecesOf(out, operand, 'write');
  callHelper(out, helper, ...rest);
  pieces.forEach((piece, i) => piece.set(`staging.getInt32(${4 * i}, true)`));
}

/** The last operand as a double. It is st(1) if there is none. */
function source(out: Emitter, { operation, operands }: Instruction): Expression {
  const operand = operands.at(-1);
  if (operand?.kind !== 'memory') return `fpu.get(${operand ? indexOf(out, operand) : 1})`;
  if (operation.startsWith('fi')) return out.read(operand);
  stage(out, operand);
  return `staging.getFloat${8 * operand.size}(0, true)`;
}

function popping(semantics: Semantics): Semantics {
  return (out, instruction) => {
    semantics(out, instruction);
    out.line('fpu.pop();');
  };
}

function statement(text: string): Semantics {
  return (out) => out.line(text);
}

function constant(value: number): Semantics {
  return statement(`fpu.push(${value});`);
}

const fld: Semantics = (out, instruction) => {
  const [operand] = instruction.operands;
  if (operand.kind === 'float')
    out.line(`fpu.push(${source(out, instruction)}, fpu.residue(${indexOf(out, operand)}));`);
  else if (operand.size === 10) loadWith(out, operand, 'pushExtended');
  else out.line(`fpu.push(${source(out, instruction)});`);
};

const fild: Semantics = (out, { operands: [operand] }) => {
  if (operand.size === 8) loadWith(out, operand, 'pushLong');
  else out.line(`fpu.push(${out.read(operand)});`);
};

const FLOAT_STORES: Record<number, Helper> = { 4: 'stageSingle', 8: 'stageDouble', 10: 'stageExtended' };

const fst: Semantics = (out, { operands: [operand] }) => {
  if (operand.kind === 'float') out.line(`fpu.copy(${indexOf(out, operand)}, 0);`);
  else storeWith(out, operand, FLOAT_STORES[operand.size]);
};

function storeInteger(rounding: Expression): Semantics {
  return (out, { operands: [operand] }) =>
    storeWith(out, operand, 'stageInteger', `${operand.size}`, rounding);
}

function moveIf(condition: Condition): Semantics {
  return (out, { operands }) =>
    out.when(out.holds(condition), () => out.line(`fpu.copy(0, ${indexOf(out, operands[1])});`));
}

function arithmetic(operator: '+' | '-' | '*' | '/', order?: 'reversed'): Semantics {
  return (out, instruction) => {
    const { operands } = instruction;
    const destination = operands.length === 2 ? indexOf(out, operands[0]) : '0';
    const terms = [`fpu.get(${destination})`, source(out, instruction)];
    out.line(`fpu.set(${destination}, ${(order ? terms.reverse() : terms).join(` ${operator} `)});`);
  };
}

const [add, multiply, subtract, divide] = (['+', '*', '-', '/'] as const).map((operator) =>
  arithmetic(operator),
);
const [subtractFrom, divideInto] = [arithmetic('-', 'reversed'), arithmetic('/', 'reversed')];

function compareWith(out: Emitter, other: Expression): void {
  out.line(`fpu.setConditionCodes(fpu.compare(${other}) << 8);`);
}

const compare: Semantics = (out, instruction) => compareWith(out, source(out, instruction));

const compareIntoFlags: Semantics = (out, instruction) => {
  out.setFlags(Formula.Explicit, 4, '0', `fpu.compare(${source(out, instruction)})`);
};

const ffree: Semantics = (out, { operands }) => out.line(`fpu.free(${indexOf(out, operands[0])});`);

function helper(name: Helper): Semantics {
  return (out) => callHelper(out, name);
}

const functions = Object.fromEntries(Object.keys(FUNCTIONS).map((name) => [name, helper(name as Helper)]));

export const X87: Record<X87Operation, Semantics> = {
  ...(functions as Record<keyof typeof FUNCTIONS, Semantics>),
  ...{ fld, fild, fst, fstp: popping(fst) },
  fist: storeInteger('fpu.rounding'),
  fistp: popping(storeInteger('fpu.rounding')),
  fisttp: popping(storeInteger(`${Rounding.TowardZero}`)),
  fbld: (out, { operands }) => loadWith(out, operands[0], 'pushDecimal'),
  fbstp: popping((out, { operands }) => storeWith(out, operands[0], 'stageDecimal')),
  fxch: (out, { operands }) => out.line(`fpu.exchange(${indexOf(out, operands[0])});`),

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

  ...{ fwait: statement(''), fnop: statement('') },
  ...{ fdecstp: statement('fpu.rotate(-1);'), fincstp: statement('fpu.rotate(1);') },
  ...{ ffree, ffreep: popping(ffree), fnclex: helper('fnclex'), fninit: helper('fninit') },
  fldcw: (out, { operands }) => out.line(`fpu.control = ${unsigned(out.read(operands[0]), 2)};`),
  fnstcw: (out, { operands }) => out.place(operands[0]).set('fpu.control'),
  fnstsw: (out, { operands }) => out.place(operands[0]).set('fpu.statusWord'),
  fldenv: (out, { operands }) => loadWith(out, operands[0], 'fldenv'),
  frstor: (out, { operands }) => loadWith(out, operands[0], 'frstor'),
  fnstenv: (out, { operands }) => storeWith(out, operands[0], 'fnstenv'),
  fnsave: (out, { operands }) => storeWith(out, operands[0], 'fnsave'),
};
