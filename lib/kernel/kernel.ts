import type { Machine } from '../machine/machine';
import { backtrace, type Frame, positionOf } from '../target/backtrace';
import type { Internals, PageKind, ProcessView, Target } from '../target/target';
import { handleInterrupts } from './interrupts';
import { startFirstProcess } from './lifecycle';
import { readProgram } from './loader/program';
import { copyOnWrite, isCopyOnWrite } from './mm/cow';
import { type KernelOptions, KernelState } from './state';
import { CallGate } from './syscalls/call-gate';
import { handleTrap } from './traps';
import { kindOfEntry, registersOf, viewInternals, viewProcess } from './views';

const DEADLOCK = 'every process sleeps in block, so nobody is left to call unblock';
const ROUNDS_BETWEEN_ASKING = 8;
/** A step gives up after this long with nobody to run: all may be waiting for a key, or for each other. */
const LONGEST_IDLE_STEP = 1;

/**
 * ZeOS: ring 0 of the machine. It lets a process run until a trap or an interrupt, handles that, and picks
 * who runs next. Its own work takes no machine time.
 */
export class Kernel extends KernelState implements Target {
  readonly debugInfo = this.program.debugInfo;
  private readonly gate = new CallGate(this);
  private stopRequested = false;

  /** Boots, up to the program's first instruction. Throws `LoadError` if the file cannot be run. */
  constructor(machine: Machine, options: KernelOptions, elf: Uint8Array) {
    super(machine, options, readProgram(elf, machine.memory.frameCount));
    startFirstProcess(this);
    this.scheduler.schedule();
  }

  /** Every process is blocked, or gone. */
  get idle(): boolean {
    return this.scheduler.current === undefined;
  }

  /** Every process has ended. */
  get ended(): boolean {
    return this.processes.size === 0;
  }

  get runningPid(): number {
    return this.scheduler.currentPid;
  }

  runUntil(seconds: number, isImpatient?: () => boolean): void {
    this.run(this.machine.clock.timeAt(seconds), false, isImpatient);
  }

  runUntilIdle(seconds: number): void {
    this.run(this.machine.clock.timeAt(seconds), true);
  }

  skipTo(seconds: number): void {
    const limit = this.machine.clock.timeAt(seconds);
    while (!this.ended && this.machine.clock.now < limit) {
      this.machine.halt(limit);
      this.serveDevices();
    }
  }

  step(): void {
    this.serveDevices();
    const { clock } = this.machine;
    const limit = clock.now + clock.timeAt(LONGEST_IDLE_STEP);
    while (this.idle && !this.ended && clock.now < limit) this.advance(limit);
    if (!this.idle) this.advance(clock.now + 1);
  }

  requestStop(): void {
    this.stopRequested = true;
  }

  listProcesses(): ProcessView[] {
    return this.processes.all().map((process) => viewProcess(this, process));
  }

  backtrace(pid: number, limit?: number): Frame[] {
    const process = this.processes.find(pid);
    return process
      ? backtrace(process.space, this.debugInfo, positionOf(registersOf(this, process)), limit)
      : [];
  }

  unshare(pid: number, address: number): boolean {
    const space = this.processes.find(pid)?.space;
    return !space || !isCopyOnWrite(space, address) || copyOnWrite(space, address, true);
  }

  kindOfPage(_page: number, entry: number): PageKind {
    return kindOfEntry(entry);
  }

  internals(): Internals {
    return viewInternals(this);
  }

  private run(limit: number, untilIdle: boolean, isImpatient?: () => boolean): void {
    const { clock } = this.machine;
    this.stopRequested = false;
    this.serveDevices();
    for (let round = 1; clock.now < limit && !this.stopRequested; round++) {
      if (this.idle && (untilIdle || this.ended)) return;
      this.advance(limit);
      if (round % ROUNDS_BETWEEN_ASKING === 0 && isImpatient?.()) return;
    }
  }

  /** One round: user mode until something happens, then the kernel's answer. */
  private advance(limit: number): void {
    const { machine } = this;
    const process = this.scheduler.current;
    if (process === undefined) {
      if (this.retraceWaiters.isEmpty && this.keyWaiters.isEmpty) this.journal.warn(DEADLOCK);
      machine.halt(limit);
    } else {
      const start = machine.clock.now;
      const trap = machine.execute(limit);
      process.instructions += machine.clock.now - start;
      if (trap) handleTrap(this, this.gate, process, trap);
    }
    this.serveDevices();
  }

  private serveDevices(): void {
    this.machine.clock.ringAlarms();
    handleInterrupts(this);
    this.scheduler.schedule();
  }
}
