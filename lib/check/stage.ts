import { PAGE_SHIFT, PAGE_SIZE } from '../abi/memory-map';
import { MAX_PUPPETS, Order, ORDER_WORDS, ORDERS_END, ORDERS_START, Report, SIGNATURE } from '../abi/orders';
import { Irq } from '../machine/interrupt-controller';
import type { Machine } from '../machine/machine';
import { PageTables } from '../machine/page-tables';
import { frameOf, USER, WRITABLE } from '../machine/paging';
import { IDLE_PID } from '../target/target';
import { demand, Verdict } from './verdict';
import { TIME_TO_BOOT, type Trial } from './trial';

/** In seconds of machine time. */
const PATIENCE = 3;
/** No quantum is taken to be longer than this. */
const TICKS_FOR_A_TURN = 2500;

/** How many instructions run between two looks. */
const SHORTEST_RUN = 400;
const LONGEST_RUN = 20_000;

/** Where the puppet's processes run: it passes orders and reports through their memory, and waits for them. */
export class Stage {
  /** The first process's. */
  readonly firstSpace: PageTables;
  /** The address of the words of lib/abi/orders.ts. */
  private readonly base: number;
  private readonly freeSlots = Array.from({ length: MAX_PUPPETS - 1 }, (_, i) => i + 1);
  private serial = 0;

  /** Boots, until the puppet waits for its first order. */
  constructor(readonly trial: Trial) {
    const expected = 'the kernel to start the user program';
    let base: number | undefined;
    const end = Math.min(trial.seconds + PATIENCE, TIME_TO_BOOT);
    for (let run = SHORTEST_RUN; (base = this.findSignature()) === undefined; run += run >> 1) {
      if (trial.seconds >= end)
        throw new Verdict('fail', expected, `it had not after ${Math.floor(end)} s${trial.whereabouts}`);
      trial.run(run, expected);
    }
    this.base = base;
    this.firstSpace = this.runningSpace;
  }

  get runningSpace(): PageTables {
    const { memory, mmu } = this.trial.target.machine;
    return new PageTables(memory, mmu.directory);
  }

  get scratch(): number {
    return (this.base + 4 * ORDERS_END + PAGE_SIZE - 1) & -PAGE_SIZE;
  }

  report(space: PageTables, word: Report): number | undefined {
    return space.readWord(this.base + 4 * word);
  }

  takeSlot(): number {
    const slot = this.freeSlots.shift();
    if (slot === undefined) throw new RangeError('a case has made too many processes');
    return slot;
  }

  freeSlot(slot: number): void {
    this.freeSlots.push(slot);
  }

  /** Gives the order's serial number. */
  order(space: PageTables, slot: number, verb: number, [first = 0, second = 0, third = 0]: number[]): number {
    const start = this.base + 4 * (ORDERS_START + slot * ORDER_WORDS);
    const words = [
      [Order.Serial, ++this.serial],
      [Order.Verb, verb],
      [Order.First, first],
      [Order.Second, second],
      [Order.Third, third],
    ].map(([word, value]) => {
      const address = space.physical(start + 4 * word);
      demand(address !== undefined, 'a process to keep its data pages', 'one of them is no longer mapped');
      return [address, value];
    });
    this.trial.feed(({ memory }) => words.forEach(([address, value]) => memory.writeWord(address, value)));
    return this.serial;
  }

  /** Runs until `isDone`, for which the process of this name needs the CPU. */
  await(name: number, isDone: () => boolean, expected: string, otherwise: () => string): void {
    const turns = MAX_PUPPETS - this.freeSlots.length;
    if (!this.runUntil(name, isDone, expected, PATIENCE, turns * TICKS_FOR_A_TURN))
      throw new Verdict('fail', expected, otherwise() + this.trial.whereabouts);
  }

  /**
   * Whether `isDone` came true within the bounds. A puppet with nothing to do would spin through its whole
   * quantum, so the timer is then made to tick early. That needs no `yield`, and suits any quantum.
   */
  runUntil(name: number, isDone: () => boolean, expected: string, seconds: number, ticks: number): boolean {
    const { trial } = this;
    let instructionsLeft = trial.target.machine.clock.timeAt(seconds);
    for (let run = SHORTEST_RUN; !isDone();) {
      if (instructionsLeft <= 0 || ticks <= 0) return false;
      if (this.runIsWasted(run, name, expected) && !isDone()) {
        trial.feed(tickEarly);
        ticks--;
        run = SHORTEST_RUN;
      } else {
        instructionsLeft -= run;
        run = Math.min(2 * run, LONGEST_RUN);
      }
    }
    return true;
  }

  /** Runs, and tells whether the CPU then spins: in the idle task, or in a puppet that is not the one named. */
  private runIsWasted(instructions: number, name: number, expected: string): boolean {
    const { target } = this.trial;
    const space = this.runningSpace;
    const [beats, eip] = [this.report(space, Report.Beats), target.machine.cpu.eip];
    this.trial.run(instructions, expected);
    if (target.runningPid === IDLE_PID && target.machine.cpu.eip === eip) return true;
    const isBeating =
      this.runningSpace.directory === space.directory && this.report(space, Report.Beats) !== beats;
    return isBeating && this.report(space, Report.Name) !== name;
  }

  private findSignature(): number | undefined {
    const space = this.runningSpace;
    let found: number | undefined;
    space.forEachPage((page, entry) => {
      if (found !== undefined || (entry & USER) === 0 || (entry & WRITABLE) === 0) return;
      const start = frameOf(entry) << (PAGE_SHIFT - 2);
      const index = space.memory.words.subarray(start, start + PAGE_SIZE / 4).indexOf(SIGNATURE);
      const address = page * PAGE_SIZE + 4 * index;
      // The program's code has the signature in it too, but no heartbeat.
      if (
        index >= 0 &&
        space.readWord(address + 4 * Report.Name) === 0 &&
        space.readWord(address + 4 * Report.Beats)
      )
        found = address;
    });
    return found;
  }
}

function tickEarly({ interrupts }: Machine): void {
  interrupts.raise(Irq.Timer);
}
