/* The instructions that want their operands in registers of their own choosing. */
import { Syscall, SYSCALL_VECTOR, type CallName } from '../../abi/syscalls';
import { type Atomic, type Fill, type Node, type SystemCall } from '../ir/nodes';
import { argumentRegisters, conventionOf } from './fixed-registers';
import type { Generator } from './generator';
import { HERE } from './machine-code';
import { EAX, EBP, ECX, EDI, EDX, ESP, immediate, type Memory, type Register } from './x86';

/** From the address in `push` to the end of `sysenter`. */
const WAY_BACK = 9;

/** What code refers to in place of a call that the kernel lacks. That is an error only if the code is kept. */
export class MissingCall {
  constructor(readonly call: CallName) {}
}

const at = (base: Register): Memory => ({ kind: 'memory', base, offset: 0 });

/** Evaluates `values` in order, into `registers`. No value is kept in any of those. */
function load(generator: Generator, registers: Register[], values: Node[]): void {
  const lastHeavy = registers.findLastIndex((_, i) => !generator.isLight(values[i]));
  const waiting = registers.slice(0, Math.max(lastHeavy, 0));
  registers.forEach((register, i) => {
    if (i < lastHeavy) return generator.push(values[i]);
    generator.code.note({ home: register });
    generator.evaluate(values[i], i === lastHeavy ? EAX : register);
    if (i === lastHeavy) generator.code.mov(register, EAX);
  });
  for (const register of waiting.reverse()) {
    generator.pop(register);
    generator.code.note({ home: register });
  }
}

export function systemCall(generator: Generator, node: SystemCall): void {
  const { code, platform } = generator;
  const convention = conventionOf(node, platform);
  if (convention === undefined) return code.call(new MissingCall(Syscall[node.number] as CallName));
  load(generator, argumentRegisters(node, platform), node.args);
  code.mov(EAX, immediate(convention.number));
  if (convention.entry === 'sysenter') enterFast(generator);
  else code.int(SYSCALL_VECTOR);
}

function enterFast(generator: Generator): void {
  generator.pushOperand(immediate(WAY_BACK, HERE));
  generator.pushOperand(EBP);
  generator.code.mov(EBP, ESP);
  generator.code.note({ stage: 'entering' });
  generator.code.plain('sysenter');
  generator.pop(EBP);
  generator.code.note({ stage: 'entered' });
  generator.pop(ECX);
}

export function fill(generator: Generator, { address, count, value, width }: Fill): void {
  load(generator, [EDI, ECX, EAX], [address, count, value]);
  generator.code.plain(width === 1 ? 'repStosb' : 'repStosd');
}

export function atomic(generator: Generator, { operation, address, operands }: Atomic): void {
  const { code } = generator;
  load(generator, [EDX, EAX, ECX].slice(0, 1 + operands.length), [address, ...operands]);
  // `xchg` locks the bus by itself.
  if (operation === 'exchange') return code.xchg(EAX, at(EDX));
  code.plain('lock');
  if (operation === 'add') code.xadd(at(EDX), EAX);
  else code.cmpxchg(at(EDX), ECX);
}
