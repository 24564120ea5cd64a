/*
 * Their processes, told apart without knowing their structures. Each task has a kernel stack of its own, which
 * the TSS names while it runs, whereas threads share a directory, and a new process may get a dead one's.
 */
import { Register } from '../../machine/cpu/registers';
import { pageOf } from '../../machine/paging';
import type { Frame, Position } from '../../target/backtrace';
import type { Journal } from '../../target/journal';
import { IDLE_PID } from '../../target/target';
import type { Moment, Sight } from './sight';
import { countInherited, findChildSpace, readOnlyPages } from './spaces';
import type { SystemFacts } from './system-facts';
import { Task } from './task';

/** A kernel gone wild may name any number of stacks. */
const MAX_TASKS = 1024;
/** The threads of PID 7 are shown as 701, 702 and so on, since their kernel may call them all 7. */
const THREAD_NUMBERS = 100;
const LARGEST_SELECTOR = 0xff;

export class Tasks {
  current = new Task(undefined, 0);
  /** Oldest first, with the kernel's own. */
  private all = [this.current];
  /** The pages that were read-only when the first program began, and its EIP and ESP. */
  codePages: ReadonlySet<number> = new Set();
  firstEip: number | undefined;
  firstEsp: number | undefined;
  private latestPid = IDLE_PID;
  private switchedAt = 0;
  /** The latest process that no `fork` had announced. */
  private stranger: { task: Task; since: number } | undefined;

  constructor(
    private readonly sight: Sight,
    private readonly facts: SystemFacts,
    private readonly journal: Journal,
    /** Is told of a task that has just lost the CPU, and says whether it is for good. */
    private readonly ending: { isLeavingForGood(task: Task): boolean },
  ) {}

  get processes(): Task[] {
    return this.all.filter(({ pid }) => pid !== IDLE_PID);
  }

  instructionsOf(task: Task): number {
    const running = task === this.current ? this.sight.machine.cpu.instructions - this.switchedAt : 0;
    return task.instructions + running;
  }

  isOnStackOf({ stackTop }: Task, esp: number): boolean {
    return stackTop !== undefined && esp < stackTop && esp >= stackTop - this.facts.kernelStackSize;
  }

  /** Of the running task, as it is now. */
  framesHere(limit?: number): Frame[] {
    const { sight, current } = this;
    const here = sight.position();
    if (sight.machine.cpu.ring !== 0) return sight.userFrames(here, sight.directory, limit);
    // In a switch, the TSS changes before the stack does.
    const owner = [current, ...this.all].find((task) => this.isOnStackOf(task, here.esp));
    return this.framesOf(owner ?? current, here, limit);
  }

  /** Innermost first. `depth` says how many of its entries had been made at `from`. */
  framesOf(task: Task, from: Position | undefined, limit?: number, depth = task.entries.length): Frame[] {
    const { sight } = this;
    const frames = from ? sight.kernelFrames(from, limit) : [];
    for (const entry of task.entries.slice(0, depth).reverse()) {
      if (limit !== undefined && frames.length >= limit) break;
      frames.push(
        ...(entry.ring === 0 ? sight.kernelFrames(entry) : sight.userFrames(entry, task.directory)),
      );
    }
    return frames.slice(0, limit);
  }

  /** Notices a switch. `moment` is now, if somebody has taken it already. */
  follow(moment?: Moment): void {
    const { sight, current: leaver } = this;
    const stackTop = sight.pc.kernelStackTop;
    if (stackTop === leaver.stackTop || stackTop === undefined) return;
    const isStillThere = this.isOnStackOf(leaver, sight.position().esp);
    leaver.instructions = this.instructionsOf(leaver);
    leaver.cpu = isStillThere ? sight.machine.cpu.save() : undefined;
    leaver.leftAt = isStillThere ? (moment ?? sight.moment()) : undefined;
    this.switchedAt = sight.machine.cpu.instructions;
    if (leaver.pid !== IDLE_PID && (this.ending.isLeavingForGood(leaver) || this.hasLostStack(leaver))) {
      this.all = this.all.filter((task) => task !== leaver && !this.hasLostStack(task));
      this.journal.note({ event: 'exit', framesFreed: null });
    }
    const next = this.all.find((task) => task.stackTop === stackTop) ?? this.newcomer(stackTop);
    if (next.pid !== leaver.pid) this.journal.note({ event: 'switch', to: next.pid });
    this.current = next;
  }

  /** Between the TSS's change and the change of stacks, CR3 may still be either task's. */
  followIfMoved(esp: number): void {
    if (!this.isOnStackOf(this.current, esp)) this.follow();
  }

  /** The running task is back in ring 3, or there for the first time. */
  resumeProgram(): void {
    const { sight, current } = this;
    current.directory = sight.directory;
    if (current.pid !== IDLE_PID) return;
    if (this.firstEsp === undefined) {
      ({ eip: this.firstEip, esp: this.firstEsp } = sight.position());
      this.codePages = Object.freeze(readOnlyPages(sight.space()));
    }
    this.renumber(current, this.guessPid(current));
  }

  /** `fork` has given the running task this result. */
  noteChild(pid: number, calledAt: number, kernelAddress: number): void {
    const { sight, current, stranger } = this;
    const parent = sight.space();
    // A child that ran before its parent came back is there already, under a guess.
    let child = stranger && stranger.since > calledAt ? stranger.task : undefined;
    if (!child) {
      this.all = this.all.filter((task) => task === current || !this.hasLostStack(task));
      const taken = new Set(this.processes.map((task) => task.directory));
      const space = findChildSpace(parent, taken, kernelAddress, sight.position().esp);
      child = this.add(new Task(undefined, space?.directory ?? current.directory));
      child.cpu = sight.machine.cpu.save();
      child.cpu.registers[Register.eax] = 0;
    }
    this.learnPid(child, pid);
    const counts = countInherited(parent, sight.space(child.directory), this.codePages);
    this.journal.note({ event: 'fork', child: child.pid, ...counts });
  }

  learnPid(task: Task, pid: number): void {
    const holder = this.all.find((other) => other.pid === pid);
    if (holder && holder !== task) {
      // Threads get their process's PID. So does a child, in a kernel that forgets to give it another.
      if (holder.isPidKnown || this.isThread(task)) pid = task.pid || this.unusedPid(pid);
      else this.renumber(holder, this.unusedPid(pid));
    }
    this.renumber(task, pid);
    task.isPidKnown = true;
    this.latestPid = Math.max(this.latestPid, this.isThread(task) ? 0 : pid);
  }

  private isThread(task: Task): boolean {
    return task.stackTop !== undefined && this.ownerOf(task) !== task;
  }

  /** The oldest process with the same directory. */
  private ownerOf(task: Task): Task {
    return this.processes.find(({ directory }) => directory === task.directory) ?? task;
  }

  /** A stack that is new to us belongs to a child, to a thread or to idle. */
  private newcomer(stackTop: number): Task {
    const { directory } = this.sight;
    // On top of the stack of one that has a program is the way back to it, which ends in SS for ring 3.
    const selector = this.sight.word(stackTop - 4) ?? 0;
    if ((selector & 3) !== 3 || (selector & 0xffff) > LARGEST_SELECTOR || this.firstEsp === undefined) {
      return this.add(new Task(stackTop, directory));
    }
    const unborn = this.processes.filter((task) => task.stackTop === undefined);
    const isShared = this.processes.some((it) => it.stackTop && it.directory === directory);
    const child = unborn.find((task) => task.directory === directory) ?? (isShared ? undefined : unborn[0]);
    const task = child ?? this.add(new Task(stackTop, directory));
    task.stackTop = stackTop;
    task.directory = directory;
    task.pid ||= this.guessPid(task);
    if (!child && !isShared) this.stranger = { task, since: this.sight.machine.cpu.instructions };
    return task;
  }

  private add(task: Task): Task {
    if (this.all.push(task) > MAX_TASKS) this.all.splice(this.all[0] === this.current ? 1 : 0, 1);
    return task;
  }

  private guessPid(task: Task): number {
    const owner = this.ownerOf(task);
    if (owner !== task) return this.unusedPid(owner.pid * THREAD_NUMBERS + 1);
    return (this.latestPid = this.unusedPid(this.latestPid + 1));
  }

  private unusedPid(least: number): number {
    while (this.all.some(({ pid }) => pid === least)) least++;
    return least;
  }

  private renumber(task: Task, pid: number): void {
    if (task === this.current && task.pid !== pid) this.journal.note({ event: 'switch', to: pid });
    task.pid = pid;
  }

  /** However it was ended, and by whom, a task whose own stack is no longer mapped will not run again. */
  private hasLostStack({ entries, directory }: Task): boolean {
    const entry = entries.at(0);
    if (!entry || entry.ring === 0 || entry.fault || !this.sight.pc.system.paging) return false;
    const space = this.sight.space(directory);
    return space.entry(pageOf(entry.esp)) === 0 && space.entry(pageOf(entry.ebp)) === 0;
  }
}
