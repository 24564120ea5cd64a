/* Follows their kernel in and out of its handlers, and passes on what the hardware sees to those who make sense of it. */
import { CP437 } from '../../abi/cp437';
import { PAGE_SIZE } from '../../abi/memory-map';
import { SYSCALL_VECTOR } from '../../abi/syscalls';
import type { DebugInfo } from '../../elf/debug-info';
import { Register } from '../../machine/cpu/registers';
import type { Access } from '../../machine/cpu/trap';
import type { Machine } from '../../machine/machine';
import { frameOf, pageOf, PRESENT, WRITABLE } from '../../machine/paging';
import type { Cause, Observer, Place } from '../../machine/pc/observer';
import { Pc } from '../../machine/pc/pc';
import { Journal } from '../../target/journal';
import { Calls } from './calls';
import { Crashes } from './crashes';
import { HANDOVER } from './load';
import { Sight } from './sight';
import type { SystemFacts } from './system-facts';
import type { Entry, Fault, Task } from './task';
import { Tasks } from './tasks';
import { Warnings } from './warnings';
import { causeName, describeFault, deviceName } from './wording';

/** A handler that faults again and again is understood from its first few. */
const MAX_ENTRIES = 16;
const MAX_VICTIMS = 5;
/** Of `sysenter` and `int n`. */
const CALL_LENGTH = 2;
const NEWLINE = 0x0a;

export class Watcher implements Observer {
  readonly journal: Journal;
  readonly sight: Sight;
  readonly tasks: Tasks;
  readonly calls: Calls;
  readonly crashes: Crashes;
  readonly warnings: Warnings;
  /** By EIP: the faults for which their kernel has ended a process, and lived on. */
  readonly victims = new Map<number, string>();

  constructor(machine: Machine, debugInfo: DebugInfo, facts: SystemFacts, registers?: readonly Register[]) {
    const journal = (this.journal = new Journal(machine.clock, () => this.tasks.current.pid));
    const sight = (this.sight = new Sight(machine, new Pc(machine, HANDOVER, this), debugInfo));
    this.tasks = new Tasks(sight, facts, journal, this);
    this.calls = new Calls(sight, facts, journal, registers);
    this.crashes = new Crashes(sight, this.tasks, journal);
    this.warnings = new Warnings(sight, this.tasks, facts, journal);
    machine.cpu.stackGuard = facts.taskStructSize % PAGE_SIZE;
  }

  /** What no hook can tell, because it is something that does not happen. */
  look(): void {
    if (this.sight.machine.cpu.ring === 0) this.tasks.followIfMoved(this.sight.position().esp);
    this.crashes.checkHandler();
    this.warnings.checkInterrupts();
  }

  entered(chain: readonly Cause[], from: Place): void {
    const { cpu } = this.sight.machine;
    const { kind, vector, irq } = chain[chain.length - 1];
    if (from.ring === 0) this.tasks.followIfMoved(from.esp);
    const task = this.tasks.current;
    const isAskedFor = kind === 'sysenter' || (kind === 'int' && vector === SYSCALL_VECTOR);
    const entry: Entry = {
      eip: isAskedFor ? from.eip - CALL_LENGTH : from.eip,
      esp: from.esp,
      ebp: cpu.registers[Register.ebp] >>> 0,
      ring: from.ring,
      chain,
      handlerEsp: cpu.registers[Register.esp] >>> 0,
      time: cpu.instructions,
      call: undefined,
      args: undefined,
      fault: undefined,
    };
    this.warnings.examinedFrame = -1;
    if (from.ring !== 0 && task.entries.length > 0) task.entries = [];
    if (task.entries.length < MAX_ENTRIES) task.entries.push(entry);

    if (isAskedFor) this.calls.begin(task, entry);
    else if (kind === 'exception') this.faulted(entry);
    else if (irq !== undefined) {
      this.warnings.interruptBegan(irq, entry);
      this.journal.note({ event: 'interrupt', name: deviceName(irq), irq });
    }
  }

  returned(how: 'iret' | 'sysexit' | 'lret', from: Place): void {
    const { tasks } = this;
    const { cpu } = this.sight.machine;
    const isToProgram = cpu.ring !== 0;
    if (from.ring !== 0 || (how === 'lret' && !isToProgram)) return;
    tasks.followIfMoved(from.esp);
    if (isToProgram) tasks.resumeProgram();
    const task = tasks.current;
    if (isToProgram && how !== 'lret' && !tasks.isOnStackOf(task, from.esp - 1))
      this.warnings.leftOtherStack(from);
    if (how === 'sysexit' && !this.sight.pc.interruptsEnabled) this.warnings.leftInterruptsOff(from);
    const { entries } = task;
    while (entries.length > 0 && (isToProgram || entries[entries.length - 1].handlerEsp <= from.esp)) {
      this.left(task, entries.pop() as Entry, from);
    }
    if (task.retry) task.retry.returnedAt = cpu.instructions;
  }

  /** A task that loses the CPU within `exit`, or within the handler of its fault, has been ended. */
  isLeavingForGood(task: Task): boolean {
    const entry = task.entries.at(-1);
    if (entry?.fault) {
      const { victims } = this;
      if (victims.size < MAX_VICTIMS && !victims.has(entry.eip)) {
        victims.set(entry.eip, describeFault(this.sight, task, entry, entry.fault));
      }
      return true;
    }
    if (!entry || !this.calls.isExit(entry)) return false;
    this.calls.tell(entry, null);
    return true;
  }

  loaded(register: 'cr0' | 'cr3' | 'gdt' | 'idt' | 'tss'): void {
    if (register !== 'cr3' && register !== 'idt') return;
    const moment = (this.crashes.loads[register] = this.sight.moment());
    if (register === 'idt') return;
    this.warnings.tlbFlushed();
    this.tasks.follow(moment);
  }

  printed(byte: number): void {
    this.journal.onText?.(byte === NEWLINE ? '\n' : CP437[byte]);
  }

  shutDown(chain: readonly Cause[]): void {
    this.crashes.tripleFault(chain);
  }

  unsupported(what: string): void {
    this.crashes.unsupported(what);
  }

  segmentNotFlat(selector: number, base: number, limit: number): void {
    this.warnings.segmentNotFlat(selector, base, limit);
  }

  unknownPort(port: number, access: 'read' | 'write'): void {
    this.warnings.unknownPort(port, access);
  }

  entryChanged(page: number): void {
    this.warnings.entryChanged(page);
  }

  staleAccess(address: number, access: Access, cached: number): void {
    this.warnings.staleAccess(address, access, cached);
  }

  wroteReadOnly(address: number, frame: number): void {
    this.warnings.wroteReadOnly(address, frame);
  }

  stackPassedGuard(esp: number): void {
    this.warnings.stackPassedGuard(esp);
  }

  private faulted(entry: Entry): void {
    const cause = entry.chain.find(({ kind }) => kind === 'exception') as Cause;
    const { vector, address = null } = cause;
    entry.fault = this.crashes.capture(cause);
    const { eip, ring } = entry;
    this.journal.note({ event: 'fault', name: causeName(cause), vector, eip, address, byKernel: ring === 0 });
    this.crashes.checkRetries(entry);
  }

  private left(task: Task, entry: Entry, from: Place): void {
    const { call, fault, chain } = entry;
    if (call !== undefined) return this.calls.finish(this.tasks, entry, call, from.eip);
    if (!fault) return this.warnings.interruptReturned(chain[chain.length - 1].irq ?? -1, entry);
    task.retry = { entry, count: task.retry?.count ?? 0, returnedAt: 0 };
    this.noticeCopy(task, fault, entry.ring);
  }

  /** A write fault after which a read-only page is writable was one of copy-on-write. */
  private noticeCopy(task: Task, { cause: { address, access }, tableEntry }: Fault, ring: number): void {
    if (address === undefined || access !== 'write' || (tableEntry & (PRESENT | WRITABLE)) !== PRESENT)
      return;
    const { sight } = this;
    const entry = sight.space().entry(pageOf(address));
    if (!(entry & WRITABLE)) return;
    const frame = frameOf(tableEntry);
    const directories = new Set(this.tasks.processes.map(({ directory }) => directory));
    directories.delete(task.directory);
    const others = [...directories].filter((it) => frameOf(sight.space(it).entry(pageOf(address))) === frame);
    const copy = frameOf(entry) === frame ? null : frameOf(entry);
    task.cowFaults++;
    this.journal.note({ event: 'cow', address, frame, users: others.length + 1, copy, byKernel: ring === 0 });
  }
}
