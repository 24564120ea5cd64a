/* Binary operators, and the assignments that store their results. */
import { WORD, type Assign, type Binary, type Load, type Node, type Operator } from '../ir/nodes';
import { addressed, type Generator } from './generator';
import { Condition } from './jumps';
import { EAX, ECX, EDX, immediate } from './x86';
import type { Arithmetic, Location, Memory, Operand, Register, Shift } from './x86';

const ARITHMETIC: Partial<Record<Operator, Arithmetic>> = {
  '+': 'add',
  '-': 'sub',
  '&': 'and',
  '|': 'or',
  '^': 'xor',
};
/** Like JavaScript, the processor takes a shift's count modulo 32. */
const SHIFTS: Partial<Record<Operator, Shift>> = { '<<': 'shl', '>>': 'sar', '>>>': 'shr' };

export function evaluateBinary(generator: Generator, node: Binary, target: Register): void {
  const { code } = generator;
  const { operator, left, right } = node;
  let source = generator.direct(right);
  if (source) generator.evaluate(left, target);
  else source = generator.pair(left, right);

  const [arithmetic, shift] = [ARITHMETIC[operator], SHIFTS[operator]];
  if (arithmetic) return code.arithmetic(arithmetic, target, source);
  if (operator === '*') return code.imul(target, source);
  if (shift && source.kind === 'immediate') return code.shift(shift, target, source.value);
  code.mov(ECX, source);
  if (shift) return code.shift(shift, target);
  if (operator.startsWith('unsigned')) {
    code.arithmetic('xor', EDX, EDX);
    code.unary('div', ECX);
  } else divideSigned(generator, source.kind !== 'immediate' || source.value === -1);
  if (operator.endsWith('%')) code.mov(EAX, EDX);
}

/** Divides EAX by ECX. `idiv` traps on zero, as it should, but also on the lowest integer over -1. */
function divideSigned({ code }: Generator, mayBeMinusOne: boolean): void {
  if (mayBeMinusOne) {
    const safe = {};
    code.arithmetic('cmp', ECX, immediate(-1));
    code.jump(safe, Condition.NotEqual);
    code.unary('neg', EAX);
    code.unary('neg', ECX);
    code.place(safe);
  }
  code.plain('cdq');
  code.unary('idiv', ECX);
}

/** Assigns, and leaves the value in EAX. */
export function evaluateAssignment(generator: Generator, { target, value }: Assign): void {
  generator.evaluate(value);
  store(generator, target, EAX);
}

/** Assigns, without passing through EAX where one instruction will do. */
export function executeAssignment(generator: Generator, node: Assign): void {
  const { target, value } = node;
  const home = generator.direct(target);
  if (home?.kind === 'register' && value.kind !== 'binary') {
    return generator.code.mov(home, generator.operand(value));
  }
  const source = generator.direct(value);
  if (source?.kind === 'immediate' || (source?.kind === 'register' && isWord(target))) {
    return store(generator, target, source);
  }
  if (!updateInPlace(generator, node)) evaluateAssignment(generator, node);
}

const isWord = (target: Node): boolean => target.kind !== 'load' || target.width === WORD;

/** `x += y` as one instruction, if `y` cannot change `x`. */
function updateInPlace(generator: Generator, { target, value }: Assign): boolean {
  if (value.kind !== 'binary' || value.left !== target || !isWord(target)) return false;
  const operation = ARITHMETIC[value.operator];
  if (operation === undefined || !generator.isLight(value.right)) return false;
  let source = generator.operand(value.right);
  if (source.kind === 'memory') {
    generator.code.mov(EAX, source);
    source = EAX;
  }
  generator.code.arithmetic(operation, locate(generator, target), source);
  return true;
}

function store(generator: Generator, target: Assign['target'], source: Operand): void {
  const location = locate(generator, target);
  if (isWord(target)) generator.code.mov(location, source);
  else generator.code.movByte(location as Memory, source.kind === 'immediate' ? source : undefined);
}

/** Where an assignment goes. EAX, which may hold its value, is kept. */
function locate(generator: Generator, target: Assign['target']): Location {
  if (target.kind === 'local') return generator.direct(target) as Location;
  if (generator.isLight(target)) return generator.memory(target, ECX);
  return locateInTwoRegisters(generator, target);
}

/** The parts of a target's address are always light, for lowering holds them in locals. */
function locateInTwoRegisters(generator: Generator, { base, index, width }: Load): Memory {
  generator.evaluate(base, EDX);
  generator.evaluate(index, ECX);
  return addressed(EDX, ECX, width);
}
