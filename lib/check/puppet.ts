import { Errno } from '../abi/errno';
import { hex } from '../abi/hex';
import { PAGE_SIZE } from '../abi/memory-map';
import { Action, Report, SIGNATURE } from '../abi/orders';
import { Syscall, type CallName } from '../abi/syscalls';
import type { PageTables } from '../machine/page-tables';
import { frameOf, pageOf, USER, WRITABLE } from '../machine/paging';
import { demand, Verdict } from './verdict';
import type { Stage } from './stage';

export const NULL = 0;
export const WRECKED = 'its own variables have been overwritten or unmapped';

/** Which argument of a call is an address. */
const POINTERS: Partial<Record<CallName, number>> = { read: 0, write: 1, shmat: 1, shmdt: 0 };

/** A call that has not come back after this much is taken to sleep. */
const MOMENT = { seconds: 0.25, ticks: 50 };

/** A call that has been made, and may not have come back. */
export interface Pending {
  hasReturned(): boolean;
  /** Waits for it. */
  result(): number;
}

/** One process of the puppet program. What it is told to do, it does itself, through the CPU and the TLB. */
export class Puppet {
  /** What `fork` gave its parent. */
  pid = 0;

  constructor(
    private readonly stage: Stage,
    public label = '',
    private readonly name = 0,
    private readonly slot = 0,
    private knownSpace = name === 0 ? stage.firstSpace : undefined,
  ) {}

  /** Its page tables. A new child's are known once it has run. */
  get space(): PageTables {
    const { stage, name } = this;
    if (this.knownSpace) return this.knownSpace;
    const isRunning = (): boolean => stage.report(stage.runningSpace, Report.Name) === name;
    this.await(
      isRunning,
      `${this.who} to get the CPU, and 0 from fork`,
      'no process came out of fork with 0',
    );
    return (this.knownSpace = stage.runningSpace);
  }

  /** The address of one of its data pages that only cases use. */
  page(index: number): number {
    return this.stage.scratch + index * PAGE_SIZE;
  }

  frameAt(address: number): number | undefined {
    const entry = this.space.entry(pageOf(address));
    return entry === 0 ? undefined : frameOf(entry);
  }

  mayWrite(address: number): boolean {
    const flags = USER | WRITABLE;
    return (this.space.entry(pageOf(address)) & flags) === flags;
  }

  /** As seen from outside. */
  textAt(address: number, length: number): string {
    return String.fromCharCode(...Array.from({ length }, (_, i) => this.space.readByte(address + i) ?? 0));
  }

  /** Gives the result, or -errno. */
  call(call: CallName, ...args: number[]): number {
    return this.begin(call, ...args).result();
  }

  begin(call: CallName, ...args: number[]): Pending {
    const shown = args.map((value, i) => (POINTERS[call] === i ? pointer(value) : value));
    return this.beginCall(call, args, `${call}(${shown.join(', ')})`);
  }

  /** Gives the child, or undefined if `fork` refuses. The child need not have run yet. */
  tryFork(label: string): Puppet | undefined {
    const slot = this.stage.takeSlot();
    this.label ||= 'parent';
    const fork = this.beginCall('fork', [slot], 'fork()');
    const child = new Puppet(this.stage, label, fork.serial, slot);
    child.pid = fork.result();
    if (child.pid > 0) return child;
    this.stage.freeSlot(slot);
    return undefined;
  }

  fork(label = 'child'): Puppet {
    const child = this.tryFork(label);
    demand(child !== undefined, 'fork to make a process', 'it gave an error');
    return child;
  }

  /** Returns once another process runs. */
  exit(): void {
    const { stage, space } = this;
    this.give(Syscall.exit, [], 'exit()');
    const isOver = (): boolean =>
      stage.runningSpace.directory !== space.directory &&
      stage.report(stage.runningSpace, Report.Signature) === SIGNATURE;
    const expected = `exit to end ${this.who}, and another process to run`;
    stage.await(this.name, isOver, expected, () => 'no other process ran');
    stage.freeSlot(this.slot);
  }

  load(address: number): number {
    return this.beginLoad(address).result();
  }

  /** Undefined if the process does not get past it. */
  tryLoad(address: number): number | undefined {
    const load = this.beginLoad(address);
    return load.hasReturned() ? load.result() : undefined;
  }

  store(address: number, value: number): void {
    this.beginStore(address, value).result();
  }

  beginStore(address: number, value: number): Pending {
    return this.give(Action.Store, [address, value, 1], `writes ${value} at ${hex(address)}`);
  }

  fillPage(address: number, value: number): void {
    this.give(
      Action.Store,
      [address, value, PAGE_SIZE / 4],
      `fills the page at ${hex(address)} with ${value}`,
    ).result();
  }

  /** Demands that it reads `value`. `why` says what that is. */
  sees(address: number, value: number, why: string): void {
    const seen = this.load(address);
    demand(seen === value, `${this.who} to read ${value}, ${why}`, `it read ${seen}`);
  }

  /** Leaves no step in the story. */
  putText(address: number, text: string): void {
    for (let at = 0; at < text.length; at += 4) {
      const word = [3, 2, 1, 0].reduce((bytes, i) => (bytes << 8) | text.charCodeAt(at + i), 0);
      this.give(Action.Store, [address + at, word, 1]).result();
    }
  }

  print(text: string): number {
    const shown = text.length > 20 ? `${text.slice(0, 20)}...` : text;
    this.putText(this.page(0), text);
    const args = [1, this.page(0), text.length];
    return this.beginCall('write', args, `write(1, "${shown}", ${text.length})`).result();
  }

  /** Waits until it runs, so that every interrupt before now has been handled. */
  catchUp(): void {
    const { stage, space } = this;
    const beats = stage.report(space, Report.Beats) ?? 0;
    // The first beat may be one that it was in the middle of.
    const hasRun = (): boolean => (stage.report(space, Report.Beats) ?? 0) > beats + 1;
    this.await(hasRun, `${this.who} to get the CPU again`, 'it never ran again');
  }

  /** Lets it have the CPU until `isDone`. */
  await(isDone: () => boolean, expected: string, otherwise: string): void {
    const { stage, knownSpace } = this;
    stage.await(this.name, isDone, expected, () => {
      if (!knownSpace) return otherwise;
      const living = stage.trial.target.listProcesses();
      if (!living.some(({ space }) => space.directory === knownSpace.directory)) return 'the kernel ended it';
      return stage.report(knownSpace, Report.Signature) === SIGNATURE ? otherwise : WRECKED;
    });
  }

  private get who(): string {
    return /\d/.test(this.label) ? this.label : `the ${this.label || 'process'}`;
  }

  private beginLoad(address: number): Pending {
    return this.give(Action.Load, [address], `reads ${hex(address)}`, (value) => `: ${value}`);
  }

  private beginCall(call: CallName, args: number[], step: string): Pending & { serial: number } {
    return this.give(Syscall[call], args, step, (result) => {
      if (result === -Errno.ENOSYS) throw new Verdict('absent', '', `${call} gives ENOSYS`);
      if (result < 0) return ` = -1 (errno ${-result})`;
      return ` = ${call === 'shmat' ? hex(result) : result}`;
    });
  }

  /** Returns once the process has begun to carry the order out. */
  private give(
    verb: number,
    args: number[],
    step?: string,
    tell?: (result: number) => string,
  ): Pending & { serial: number } {
    const { stage, name, space, label } = this;
    const line = stage.trial.note(step && (label ? `${label}: ${step}` : step));
    const serial = stage.order(space, this.slot, verb, args);
    const has = (word: Report) => (): boolean => stage.report(space, word) === serial;
    // After an exit, there may be no report left to read.
    const hasBegun = (): boolean =>
      has(Report.Begun)() || (verb === Syscall.exit && stage.report(space, Report.Name) !== name);
    const expected = `${this.who} to go on${step ? ` after "${step}"` : ''}`;
    this.await(hasBegun, expected, 'it did not get the CPU');
    return {
      serial,
      hasReturned: () => stage.runUntil(name, has(Report.Finished), expected, MOMENT.seconds, MOMENT.ticks),
      result: () => {
        this.await(has(Report.Finished), expected, 'it never did');
        const result = stage.report(space, Report.Result) ?? 0;
        line.text += tell?.(result) ?? '';
        return result;
      },
    };
  }
}

function pointer(address: number): string {
  return address === NULL ? 'NULL' : hex(address);
}
