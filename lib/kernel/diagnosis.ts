/* Puts a fatal trap into words that help its author. */
import { describeAbort } from '../abi/aborts';
import { Errno } from '../abi/errno';
import { hex } from '../abi/hex';
import { PAGE_SIZE, USER_LAST, USER_START } from '../abi/memory-map';
import { Register } from '../machine/cpu/registers';
import type { Access, Trap } from '../machine/cpu/trap';
import { pageOf } from '../machine/paging';
import { backtrace, formatBacktrace, positionOf } from '../target/backtrace';
import type { Happening } from '../target/events';
import type { Failure } from './clues';
import type { Process } from './sched/process';
import type { KernelState } from './state';

/** The length of `int n` and of `sysenter`, which trap with EIP already past them. */
export const TRAP_LENGTH = 2;

/** How far below ESP an instruction reaches: `pusha` is the furthest. */
const PUSH_REACH = 32;

const VERBS = { read: 'reading', write: 'writing', execute: 'executing' };

/** Why a process has to die: what it did, and the likely reason where that is plain. */
export interface Cause {
  what: string;
  hint?: string;
  /** The memory that it reached for, after a page fault. */
  address?: number;
  /** The instruction at fault, if EIP has moved past it. */
  eip?: number;
}

export function describeDeath(kernel: KernelState, { pid, space }: Process, cause: Cause): Happening {
  const { what, hint, address = null, eip = kernel.machine.cpu.eip } = cause;
  const name = kernel.program.debugInfo.functionAt(eip)?.name;
  const place = `at EIP ${hex(eip)}${name === undefined ? '' : ` in ${name}`}`;
  const message = `PID ${pid} killed: ${what} ${place}${hint === undefined ? '' : ` (${hint})`}`;
  const frames = backtrace(space, kernel.program.debugInfo, { ...positionOf(kernel.machine.cpu), eip });
  const isTelling = frames.length > 1 || frames[0].source !== undefined;
  return { event: 'kill', message, eip, address, backtrace: isTelling ? formatBacktrace(frames) : [] };
}

export function diagnose(
  kernel: KernelState,
  process: Process,
  trap: Exclude<Trap, { kind: 'sysenter' }>,
): Cause {
  const { cpu } = kernel.machine;
  switch (trap.kind) {
    case 'pageFault':
      return {
        what: `page fault ${VERBS[trap.access]} ${hex(trap.address)}`,
        address: trap.address >>> 0,
        hint: explainPageFault(kernel, process, trap.address >>> 0, trap.access),
      };
    case 'divideError':
      return { what: 'divide error', hint: 'a division by zero, or a quotient that does not fit' };
    case 'invalidInstruction':
      return { what: `invalid instruction ${spell(trap.bytes)}` };
    case 'privilegedInstruction':
      return { what: `privileged instruction ${spell(trap.bytes)}`, hint: 'only the kernel may do that' };
    case 'interrupt': {
      const [eax, ecx, , ebx, esp] = cpu.registers;
      const readWord = (address: number): number | undefined => process.space.readWord(address);
      const abort = describeAbort(trap.vector, { eax, ebx, ecx, esp, readWord });
      // `int n` ends in its vector. `int3` and `into` are a single byte.
      const length = process.space.readByte(cpu.eip - 1) === trap.vector ? TRAP_LENGTH : 1;
      return { what: abort ?? `unexpected interrupt ${hex(trap.vector)}`, eip: cpu.eip - length };
    }
  }
}

export function noFrameForCopy(address: number): Cause {
  return {
    what: `out of memory: no free frame for a copy-on-write fault on ${hex(address)}`,
    address,
    hint: '--frames gives more',
  };
}

function explainPageFault(kernel: KernelState, process: Process, address: number, access: Access): string {
  const { stackStart, stackLimit } = kernel.program.layout;
  const esp = kernel.machine.cpu.registers[Register.esp];
  const mapped = process.space.entry(pageOf(address)) !== 0;
  // Nobody called `main`, so its `ret` pops a word of the empty stack.
  if (access === 'execute' && esp === stackStart + 4) return 'main returned without calling exit';
  // The stack runs over the globals before it meets a page that faults, so any address may be at fault by then.
  // ESP is signed, because a large frame takes it down past 0.
  if (esp - PUSH_REACH < stackLimit) return 'probably a stack overflow';
  if (access === 'execute') return explainWildJump(kernel, process, address);
  const { failure, detachedPages } = kernel.clues.of(process.pid);
  if (failure && comesFromFailure(address, failure, kernel.machine.cpu.registers)) {
    return `probably the result of ${failure.name}, which failed with ${Errno[-failure.result]}, used as a pointer`;
  }
  if (address < PAGE_SIZE) return 'probably a NULL pointer';
  if (mapped) return 'code is read-only';
  if (detachedPages.includes(pageOf(address))) return 'a shared page that is used after shmdt';
  if (address < USER_START) return "that is the kernel's memory";
  if (address >= 2 ** 32 - PAGE_SIZE)
    return `probably a failed call's ${address === 2 ** 32 - 1 ? '-1' : 'result'}, used as a pointer`;
  return address > USER_LAST ? 'that is beyond user space' : 'nothing is mapped there';
}

/** A failed call gives -errno, which a wrapper may turn into -1. An index or a field then takes it past 0. */
function comesFromFailure(
  address: number,
  { result, mayGiveAddress }: Failure,
  registers: Int32Array,
): boolean {
  const signed = address | 0;
  if (signed < 0) return signed >= -PAGE_SIZE;
  if (!mayGiveAddress || signed >= USER_START) return false;
  // A NULL pointer's words lie at multiples of 4, and those of -1 do not.
  return signed % 4 !== 0 || registers.includes(-1) || registers.includes(result);
}

/** EIP is in no function now, but after a `call` the stack says where it came from. */
function explainWildJump(kernel: KernelState, process: Process, target: number): string {
  const returnAddress = process.space.readWord(kernel.machine.cpu.registers[Register.esp]);
  const caller =
    returnAddress === undefined ? undefined : kernel.program.debugInfo.functionAt(returnAddress - 1)?.name;
  const pointer = target < PAGE_SIZE ? 'a NULL pointer' : 'a bad pointer';
  return caller === undefined
    ? `probably an overwritten return address, or a jump through ${pointer}`
    : `probably a call through ${pointer} in ${caller}`;
}

function spell(bytes: readonly number[]): string {
  return bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');
}
