import { PAGE_SIZE } from '../../abi/memory-map';
import { Segment } from '../cpu/decoding/instruction';
import { IF, IOPL, TF } from '../cpu/flags';
import { Slot } from '../cpu/slots';
import type { Trap } from '../cpu/trap';
import { Irq } from '../interrupt-controller';
import type { Machine } from '../machine';
import { frameOf, pageOf } from '../paging';
import { updateMmu } from './control-registers';
import { isNull } from './descriptors';
import { deliver, sysenter } from './entering';
import { exception, Fault, Unsupported, Vector } from './exceptions';
import { carryOut, checkAllowed } from './instructions';
import type { Cause, Observer } from './observer';
import type { Pics } from './pics';
import { Ports } from './ports';
import { EM, Processor, type SystemRegisters, type Table, TS } from './processor';

/** Where a boot sector leaves the CPU: in ring 0 of protected mode, with paging and interrupts off. */
export interface Start {
  readonly eip: number;
  readonly esp: number;
  readonly cs: number;
  /** For all the other segment registers. */
  readonly ds: number;
  readonly gdt: Table;
  /** The share of the timer's period that has passed. */
  readonly timerPhase?: number;
}

const DIVIDE_ERROR = exception(Vector.DivideError, 'a division by zero, or a quotient that does not fit');
const SINGLE_STEP = exception(Vector.Debug, 'the trap flag is set');
/** The bit of DR6 that tells a single step. */
const STEPPED = 0x4000;
const NOWHERE = -1;

/** A machine whose kernel is machine code. It does for that kernel what a PC's hardware would. */
export class Pc {
  readonly system: SystemRegisters;
  readonly pics: Pics;
  /** After a triple fault, or something that is not supported. */
  dead = false;
  private readonly processor: Processor;
  private readonly ports: Ports;
  private stopRequested = false;

  constructor(
    private readonly machine: Machine,
    { eip, esp, cs, ds, gdt, timerPhase }: Start,
    observer: Observer = {},
  ) {
    const { cpu, mmu } = machine;
    this.processor = new Processor(cpu, mmu, observer);
    this.ports = new Ports(machine, observer, timerPhase);
    this.system = this.processor.system;
    this.pics = this.ports.pics;
    this.system.gdt = gdt;
    machine.hasFixedTimer = false;
    mmu.observer = observer;
    updateMmu(this.processor);
    cpu.selectors.fill(ds);
    cpu.enterSegment(cs);
    cpu.slots[Slot.userSelector] = cpu.slots[Slot.shadow] = NOWHERE;
    cpu.eflags = 0;
    cpu.eip = eip;
    this.processor.esp = esp;
  }

  /** It waits in `hlt`. */
  get halted(): boolean {
    return this.processor.halted;
  }

  get interruptsEnabled(): boolean {
    return (this.machine.cpu.slots[Slot.control] & IF) !== 0;
  }

  /** ESP0 of the TSS. */
  get kernelStackTop(): number | undefined {
    const { selector, base } = this.system.tss;
    let top = 0;
    for (let offset = 7; offset >= 4; offset--) top = top * 0x100 + (this.peek(base + offset) ?? NaN);
    return selector === 0 || Number.isNaN(top) ? undefined : top;
  }

  /** The byte that the page tables lead to, if any. Looking leaves no trace. */
  peek(address: number): number | undefined {
    const { mmu, memory } = this.machine;
    const entry = mmu.walk(pageOf(address));
    return entry === 0 ? undefined : memory.bytes[frameOf(entry) * PAGE_SIZE + (address & (PAGE_SIZE - 1))];
  }

  /** Runs until the clock reads `limit`, a stop is requested, or the CPU halts. In `hlt` it lets time pass. */
  run(limit: number): void {
    const { clock } = this.machine;
    this.stopRequested = false;
    while (clock.now < limit && !this.stopRequested && !this.dead) {
      const wasHalted = this.halted;
      this.advance(limit);
      if (this.halted && !wasHalted) return;
    }
  }

  /** One instruction, or one delivery. In `hlt` it waits for the interrupt, but no longer than a tick of the BIOS's. */
  step(): void {
    const { clock, hz } = this.machine;
    if (this.dead) return;
    if (!this.halted) return this.advance(clock.now + 1);
    const limit = clock.now + clock.timeAt(1 / hz) + 1;
    while (this.halted && clock.now < limit) this.advance(limit);
  }

  /** Lets time pass without a single instruction. */
  skipTo(limit: number): void {
    while (this.machine.clock.now < limit) this.machine.halt(limit);
  }

  requestStop(): void {
    this.stopRequested = true;
    this.machine.cpu.requestStop();
  }

  /** Delivers an interrupt, or else runs until the hardware has something to do. */
  private advance(limit: number): void {
    const { machine, ports, pics } = this;
    const { cpu, clock, interrupts } = machine;
    clock.ringAlarms();
    // The keyboard's controller makes its own requests, and the VGA makes none.
    while (interrupts.pending) if (interrupts.take() === Irq.Timer) pics.raise(Irq.Timer);
    ports.serve();
    const isDue = pics.pending && this.interruptsEnabled;
    if (isDue && (cpu.eip | 0) !== cpu.slots[Slot.shadow]) {
      this.processor.halted = false;
      this.retire();
      this.raise({ kind: 'irq', ...pics.acknowledge() });
    } else if (this.halted) {
      cpu.slots[Slot.shadow] = NOWHERE;
      if (!isDue) machine.halt(Math.min(limit, ports.nextEvent));
    } else if (isDue || this.needsCare) {
      this.runOne();
    } else {
      this.runMany(Math.min(limit, ports.nextEvent));
    }
    const hit = cpu.takeHit();
    if (hit) cpu.stops.onHit?.(hit);
  }

  /** The states that are too rare for translated code to look for. */
  private get needsCare(): boolean {
    const { slots, selectors } = this.machine.cpu;
    const lacksSegment = isNull(selectors[Segment.ds]) || isNull(selectors[Segment.es]);
    return lacksSegment || (slots[Slot.control] & TF) !== 0 || (this.system.cr0 & (EM | TS)) !== 0;
  }

  private runOne(): void {
    const { cpu, clock } = this.machine;
    const { slots, eip } = cpu;
    const [before, traces] = [clock.now, (slots[Slot.control] & TF) !== 0];
    const instruction = cpu.nextInstruction();
    let finished = false;
    try {
      if (instruction) checkAllowed(this.processor, instruction);
      finished = this.runMany(before + 1);
    } catch (error) {
      this.handleError(error);
      this.retire();
    }
    if (clock.now === before) return;
    if (slots[Slot.shadow] === (eip | 0)) slots[Slot.shadow] = NOWHERE;
    if (!traces || !finished) return;
    this.system.debug[6] = (this.system.debug[6] | STEPPED) >>> 0;
    this.processor.halted = false;
    this.raise(SINGLE_STEP);
  }

  /** Gives false if it ended in the IDT. */
  private runMany(limit: number): boolean {
    const { slots, ring } = this.machine.cpu;
    const { gdt } = this.system;
    slots[Slot.guardedFlags] = TF | IOPL | (ring !== 0 || this.pics.pending ? IF : 0);
    slots[Slot.gdtBase] = gdt.base;
    slots[Slot.gdtLimit] = ring === 0 ? gdt.limit : 0;
    const trap = this.machine.execute(limit);
    if (trap === undefined) return true;
    if (trap.kind !== 'interrupt' && trap.kind !== 'sysenter') this.retire();
    try {
      return this.handle(trap);
    } catch (error) {
      this.handleError(error);
      return false;
    }
  }

  private handle(trap: Trap): boolean {
    const { processor } = this;
    const { cpu } = processor;
    switch (trap.kind) {
      case 'pageFault':
        this.raise(processor.pageFault(trap.address, trap.access));
        return false;
      case 'divideError':
        this.raise(DIVIDE_ERROR);
        return false;
      case 'interrupt':
        this.raise({ kind: 'int', vector: trap.vector }, cpu.trappedInstruction.address);
        return false;
      case 'sysenter':
        sysenter(processor, cpu.trappedInstruction.address);
        return true;
      default:
        carryOut(processor, cpu.trappedInstruction, this.ports);
        return true;
    }
  }

  /** A fault or an interrupt counts as an instruction, so that every step takes time. */
  private retire(): void {
    this.machine.cpu.instructions++;
    this.machine.clock.now++;
  }

  private raise(cause: Cause, start?: number): void {
    try {
      if (!deliver(this.processor, cause, start)) this.dead = true;
    } catch (error) {
      this.handleError(error);
    }
  }

  private handleError(error: unknown): void {
    if (error instanceof Fault) return this.raise(error.cause);
    if (!(error instanceof Unsupported)) throw error;
    this.dead = true;
    this.processor.observer.unsupported?.(error.what);
  }
}
