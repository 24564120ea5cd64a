import type { Machine } from '../machine/machine';
import { handleInterrupts } from './interrupts';
import { startFirstProcess } from './lifecycle';
import { readProgram } from './loader/program';
import { type KernelOptions, KernelState } from './state';
import { CallGate } from './syscalls/call-gate';
import { handleTrap } from './traps';

/**
 * ZeOS: ring 0 of the machine. It lets a process run until a trap or an interrupt, handles that, and picks
 * who runs next. Its own work takes no machine time. All times here are seconds since boot.
 */
export class Kernel extends KernelState {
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
  get halted(): boolean {
    return this.processes.size === 0;
  }

  runUntil(seconds: number): void {
    this.run(this.machine.clock.timeAt(seconds), false);
  }

  /** Like `runUntil`, but returns as soon as no process can run. */
  runUntilIdle(seconds: number): void {
    this.run(this.machine.clock.timeAt(seconds), true);
  }

  /** Lets time pass, with its interrupts but without a single instruction: what a slow host loses. */
  skipTo(seconds: number): void {
    const limit = this.machine.clock.timeAt(seconds);
    while (!this.halted && this.machine.clock.now < limit) {
      this.halt(limit);
      this.serveDevices();
    }
  }

  /** Runs one instruction of the next process that can run, or takes the fault that it raises. */
  step(): void {
    this.serveDevices();
    while (this.idle && !this.halted) this.advance(Infinity);
    if (!this.halted) this.advance(this.machine.clock.now + 1);
  }

  /** Makes the run in progress return once the present trap or interrupt has been handled. */
  requestStop(): void {
    this.stopRequested = true;
  }

  private run(limit: number, untilIdle: boolean): void {
    const { clock } = this.machine;
    this.stopRequested = false;
    this.serveDevices();
    while (clock.now < limit && !this.stopRequested) {
      if (this.idle && (untilIdle || this.halted)) return;
      this.advance(limit);
    }
  }

  /** One round: user mode until something happens, then the kernel's answer. */
  private advance(limit: number): void {
    const { machine } = this;
    const process = this.scheduler.current;
    if (process === undefined) {
      this.halt(limit);
    } else {
      const start = machine.clock.now;
      const trap = machine.execute(limit);
      process.instructions += machine.clock.now - start;
      if (trap) handleTrap(this, this.gate, process, trap);
    }
    this.serveDevices();
  }

  private halt(limit: number): void {
    const { clock } = this.machine;
    const start = clock.now;
    this.machine.halt(limit);
    if (this.idle) this.scheduler.idle.time += clock.now - start;
  }

  private serveDevices(): void {
    this.machine.clock.ringAlarms();
    handleInterrupts(this);
    this.scheduler.schedule();
  }
}
