/* The instructions that want their operands in registers of their own choosing. */
import type { ArgumentRegister } from '../../abi/platform';
import { Syscall, SYSCALL_VECTOR, type CallName } from '../../abi/syscalls';
import { WORD, type Atomic, type Fill, type SystemCall } from '../ir/nodes';
import { HERE } from './assembler';
import type { Generator } from './generator';
import { EAX, EBP, EBX, ECX, EDI, EDX, ESI, ESP, immediate, type Memory, type Register } from './x86';

const REGISTERS: Record<ArgumentRegister, Register> = { ebx: EBX, ecx: ECX, edx: EDX, esi: ESI, edi: EDI };
/** From the address in `push` to the end of `sysenter`. */
const WAY_BACK = 9;

/** What code refers to in place of a call that the kernel lacks. That is an error only if the code is kept. */
export class MissingCall {
  constructor(readonly call: CallName) {}
}

const at = (base: Register, word = 0): Memory => ({ kind: 'memory', base, offset: word * WORD });

/** A register that may hold a local swaps places with its argument, on the stack. */
export function systemCall(generator: Generator, { number, args }: SystemCall): void {
  const { code } = generator;
  const name = Syscall[number] as CallName;
  const convention = generator.platform.calls[name];
  if (convention === undefined) return code.call(new MissingCall(name));
  const registers = convention.registers.slice(0, args.length).map((register) => REGISTERS[register]);
  registers.forEach((_, position) => generator.push(args[position]));
  registers.reverse();
  while (registers[0] === ECX || registers[0] === EDX) generator.pop(registers.shift() as Register);
  registers.forEach((register, depth) => code.xchg(register, at(ESP, depth)));
  code.mov(EAX, immediate(convention.number));
  if (convention.entry === 'sysenter') enterFast(generator);
  else code.int(SYSCALL_VECTOR);
  registers.forEach((register) => generator.pop(register));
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

/** `stos` writes at EDI, which may hold a local: that waits in EDX. */
export function fill(generator: Generator, { address, count, value, width }: Fill): void {
  const { code } = generator;
  generator.push(address);
  generator.push(count);
  generator.evaluate(value);
  generator.pop(ECX);
  code.mov(EDX, EDI);
  generator.pop(EDI);
  code.plain(width === 1 ? 'repStosb' : 'repStosd');
  code.mov(EDI, EDX);
}

export function atomic(generator: Generator, { operation, address, operands }: Atomic): void {
  const { code } = generator;
  const [value, expected] = operands.toReversed();
  generator.push(address);
  if (expected) generator.push(expected);
  generator.evaluate(value);
  if (expected) {
    code.mov(ECX, EAX);
    generator.pop(EAX);
  }
  generator.pop(EDX);
  // `xchg` locks the bus by itself.
  if (operation === 'exchange') return code.xchg(EAX, at(EDX));
  code.plain('lock');
  if (operation === 'add') code.xadd(at(EDX), EAX);
  else code.cmpxchg(at(EDX), ECX);
}
