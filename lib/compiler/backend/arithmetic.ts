/* Binary operators, and the assignments that store their results. */
import { assign, sequence } from '../ir/build';
import {
  childrenOf,
  contains,
  isNothing,
  WORD,
  type Assign,
  type Binary,
  type Node,
  type Operator,
} from '../ir/nodes';
import { choose } from './branches';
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
  const [first, second] = [generator.direct(left), generator.direct(right)];
  if (operator === '-' && left.kind === 'constant' && left.value === 0) {
    generator.evaluate(right, target);
    return code.unary('neg', target);
  }
  if (operator === '*' && right.kind === 'constant' && first?.kind !== 'immediate') {
    return code.imul(target, immediate(right.value), generator.operand(left, target) as Location);
  }
  const sum = first?.kind === 'register' && first !== target && addressOfSum(operator, first, second);
  if (sum) return code.lea(target, sum);
  if (second) generator.evaluate(left, target);
  const source = second ?? generator.pair(left, right);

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

/** `lea` adds and copies at once. */
function addressOfSum(operator: Operator, first: Register, second?: Operand): Memory | undefined {
  if (second === undefined || second.kind === 'memory' || (second.kind === 'immediate' && second.name))
    return undefined;
  if (operator === '+') return addressed(first, second, 1);
  return operator === '-' && second.kind === 'immediate' ? addressed(first, second, -1) : undefined;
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

/** Assigns, without passing through EAX where that is shorter. */
export function executeAssignment(generator: Generator, node: Assign): void {
  const { target, value } = node;
  if (value.kind === 'sequence' && !isNothing(value)) {
    return generator.execute(
      sequence(value.steps.with(-1, assign(target, value.steps[value.steps.length - 1]))),
    );
  }
  if (!hasLightParts(generator, target)) return evaluateAssignment(generator, node);
  const home = generator.direct(target);
  const source = generator.direct(value);
  if (source?.kind === 'immediate' || (source?.kind === 'register' && isWord(target))) {
    return store(generator, target, source);
  }
  if (updateInPlace(generator, node)) return;
  if (home?.kind !== 'register') return evaluateAssignment(generator, node);
  if (value.kind === 'choice') {
    return choose(generator, value, (arm) => generator.execute(assign(target, arm)));
  }
  if (value.kind === 'load' && isWord(value)) return store(generator, target, generator.operand(value));
  if (value.kind === 'local') return store(generator, target, source as Operand);
  if (!generator.isLight(value) || readsLate(generator, value, home))
    return evaluateAssignment(generator, node);
  // What the value is made from must still show at the start of the line.
  if (!reads(generator, value, home)) generator.code.note({ home });
  generator.evaluate(value, home);
  store(generator, target, home);
}

const reads = (generator: Generator, node: Node, register: Register): boolean =>
  contains(node, (part) => generator.direct(part) === register);

/** Whether a light node that is evaluated in `register` would read that after it has been overwritten. */
function readsLate(generator: Generator, node: Node, register: Register): boolean {
  if (node.kind !== 'binary') return node.kind !== 'local' && reads(generator, node, register);
  return reads(generator, node.right, register) || readsLate(generator, node.left, register);
}

const hasLightParts = (generator: Generator, target: Node): boolean =>
  childrenOf(target).every((part) => generator.isLight(part));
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
  if (target.kind === 'local') generator.code.note({ home: location, local: target });
}

/** Where an assignment goes. EAX, which may hold its value, is kept. */
function locate(generator: Generator, target: Assign['target']): Location {
  if (target.kind === 'local') return generator.direct(target) as Location;
  if (generator.isLight(target)) return generator.memory(target, ECX);
  const { base, index, width } = target;
  if (generator.isEdxFree && hasLightParts(generator, target)) {
    return addressed(generator.register(base, EDX), generator.register(index, ECX), width);
  }
  generator.pushOperand(EAX);
  generator.code.lea(ECX, generator.memory(target));
  generator.pop(EAX);
  return addressed(ECX, immediate(0), 1);
}
