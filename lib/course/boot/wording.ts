/* Puts what the hardware saw into a student's words. */
import { describeAbort } from '../../abi/aborts';
import { hex } from '../../abi/hex';
import { PAGE_SIZE } from '../../abi/memory-map';
import { Register } from '../../machine/cpu/registers';
import { frameOf, pageOf, PRESENT, USER, WRITABLE } from '../../machine/paging';
import type { Cause } from '../../machine/pc/observer';
import { describeAddress, describeFrame, type Frame } from '../../target/backtrace';
import { IDLE_PID } from '../../target/target';
import type { Sight } from './sight';
import type { Entry, Fault, Task } from './task';

const PAGE_FAULT = 14;
const INT = 0xcd;
/** An access this near to ESP is one to the stack. */
const STACK_REACH = 2 * PAGE_SIZE;

// prettier-ignore
const EXCEPTIONS = [
  'divide error', 'debug exception', 'non-maskable interrupt', 'breakpoint', 'overflow', 'bound range exceeded',
  'invalid instruction', 'no floating-point unit', 'double fault', undefined, 'invalid TSS', 'segment not present',
  'stack segment fault', 'general protection fault', 'page fault', undefined, 'floating-point error', 'alignment check',
];
const DEVICES = ['clock', 'keyboard'];
const ATTEMPTS = { read: 'read', write: 'write to', execute: 'run code at' };

export function deviceName(irq: number): string {
  return DEVICES[irq] ?? `IRQ ${irq}`;
}

export function causeName({ kind, vector, irq = 0 }: Cause): string {
  if (kind === 'irq') return `${deviceName(irq)} interrupt`;
  if (kind === 'int') return `int ${hex(vector)}`;
  return kind === 'sysenter' ? kind : (EXCEPTIONS[vector] ?? `exception ${vector}`);
}

/** Such as "page fault (on trying to read 0x0)". */
export function describeCause(cause: Cause): string {
  const { address, access = 'read', reason } = cause;
  const detail = address === undefined ? reason : `on trying to ${ATTEMPTS[access]} ${hex(address)}`;
  return detail === undefined ? causeName(cause) : `${causeName(cause)} (${detail})`;
}

export function who({ pid }: Task, ring: number): string {
  if (ring !== 0) return `PID ${pid}`;
  return pid === IDLE_PID ? 'the kernel' : `the kernel, running for PID ${pid},`;
}

export function placeOf({ debugInfo }: Sight, eip: number): string {
  const place = describeAddress(debugInfo, eip);
  if (!debugInfo.functionAt(eip)) return `at EIP ${hex(eip)}`;
  return debugInfo.lineAt(eip) ? `in ${place} at EIP ${hex(eip)}` : `in ${place}`;
}

/** Whoever changes a table or a register does it through a helper, so the caller says more. */
export function describeCaller(frames: Frame[]): string {
  return frames.slice(0, 2).map(describeFrame).join(', called by ');
}

/** One line that stands alone: the exception, who did what, and where. */
export function describeFault(sight: Sight, task: Task, entry: Entry, fault: Fault): string {
  const { address, access = 'read', reason } = fault.cause;
  const [name, actor, place] = [causeName(fault.cause), who(task, entry.ring), placeOf(sight, entry.eip)];
  const abort = entry.ring === 0 ? undefined : describeFailedCheck(sight, task, entry, fault);
  if (abort) return `${actor} stopped itself: ${abort} ${place}`;
  const [first] = entry.chain;
  if (first.kind === 'irq')
    return `the ${causeName(first)} could not be delivered, and caused a ${describeCause(fault.cause)} ${place}`;
  if (address === undefined) return `${name}: ${actor} caused it ${place}${reason ? `: ${reason}` : ''}`;
  const attempt = `${name}: ${actor} tried to ${ATTEMPTS[access]} ${hex(address)}`;
  const isNowhere = address === entry.eip && !sight.debugInfo.functionAt(address);
  return isNowhere ? attempt : `${attempt} ${place}`;
}

/** Our compiled programs end a failed check with an `int` that no student's kernel has a gate for. */
function describeFailedCheck(
  sight: Sight,
  task: Task,
  { eip, esp }: Entry,
  fault: Fault,
): string | undefined {
  const space = sight.space(task.directory);
  if (fault.cause.vector === PAGE_FAULT || space.readByte(eip) !== INT) return undefined;
  const [eax, ebx, ecx] = [Register.eax, Register.ebx, Register.ecx].map((it) => fault.registers[it]);
  const readWord = (address: number): number | undefined => space.readWord(address);
  return describeAbort(space.readByte(eip + 1) ?? 0, { eax, ebx, ecx, esp, readWord });
}

/** What the tables said of the address of a page fault. */
export function describeEntries(
  { cause: { address = 0, access }, directoryEntry, tableEntry }: Fault,
  ring: number,
): string {
  const page = `page ${hex(pageOf(address))}`;
  if (!(directoryEntry & PRESENT)) return `The page directory has no table for ${page}.`;
  if (tableEntry === 0) return `The page table has nothing for ${page}: its entry is 0.`;
  const frame = `frame ${hex(frameOf(tableEntry))}`;
  if (!(tableEntry & PRESENT))
    return `The page table's entry for ${page} names ${frame}, but is not present.`;
  const mapping = `The page table maps ${page} to ${frame}`;
  const needed = (ring === 0 ? 0 : USER) | (access === 'write' ? WRITABLE : 0);
  const lack = (entry: number): string => (needed & USER & ~entry ? 'for the kernel alone' : 'read-only');
  if (needed & ~tableEntry) return `${mapping}, ${lack(tableEntry)}.`;
  if (needed & ~directoryEntry) return `${mapping}, but the directory's entry is ${lack(directoryEntry)}.`;
  return `${mapping} and allows that, but the TLB still had the old entry: a flush is missing.`;
}

/** The likely reason for a fault, where that is plain. */
export function guessReason(
  { esp, ring }: Entry,
  { cause: { address, access }, tableEntry }: Fault,
  program: { firstEsp: number | undefined; codePages: ReadonlySet<number> },
): string | undefined {
  if (address === undefined) return undefined;
  const isCode = program.codePages.has(pageOf(address));
  if (access === 'execute') {
    if (ring !== 0 && esp - 4 === program.firstEsp) return 'main has returned, and nobody called it';
    if (tableEntry & PRESENT) return undefined;
    return isCode
      ? "the program's code is not mapped in this process"
      : 'probably a bad function pointer or return address';
  }
  if (address < PAGE_SIZE) return 'probably a NULL pointer';
  if (address >= 2 ** 32 - PAGE_SIZE) return "probably a failed call's result, used as a pointer";
  const isOwnPage = tableEntry & PRESENT && tableEntry & USER && !isCode;
  if (isOwnPage)
    return access === 'write' && !(tableEntry & WRITABLE) ? 'probably a copy-on-write page' : undefined;
  if (address >= esp - 32 && address < esp + STACK_REACH && address < (program.firstEsp ?? 0) - PAGE_SIZE) {
    return ring === 0
      ? 'probably a kernel stack that overflowed'
      : 'probably a stack overflow, or a stack that is not mapped';
  }
  return isCode && tableEntry & PRESENT ? "that is the program's code" : undefined;
}
