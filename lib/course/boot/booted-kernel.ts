import { DebugInfo } from '../../elf/debug-info';
import { initialState } from '../../machine/cpu/cpu';
import type { Register } from '../../machine/cpu/registers';
import type { Machine } from '../../machine/machine';
import { frameOf, WRITABLE } from '../../machine/paging';
import type { Pc } from '../../machine/pc/pc';
import { formatBacktrace, type Frame, positionOf } from '../../target/backtrace';
import type { Journal } from '../../target/journal';
import type { PageKind, ProcessView, Target } from '../../target/target';
import { parseImage } from './image';
import { loadMachine, type Speed } from './load';
import { forEachUserPage, isUserPage } from './spaces';
import { readSystemFacts } from './system-facts';
import type { Task } from './task';
import { Watcher } from './watcher';
import { placeOf } from './wording';

/** Machine time between two looks for what has failed to happen: a tenth of a tick. */
const LOOK_EVERY = 22_000;
/** After this many in a row with interrupts off, a second at the usual speed, the kernel is worth a note. */
const LOOKS_WHILE_DEAF = 180;

export interface BootFiles extends Speed {
  /** `zeos.bin`, padded or not. */
  image: Uint8Array;
  /** The ELF files that it was made from, which give names. */
  system?: Uint8Array;
  user?: Uint8Array;
  /** Where a call's arguments are, if not in ebx, ecx and edx. */
  argumentRegisters?: readonly Register[];
  /** Their idle task would go on for ever. */
  endsWithLastProcess?: boolean;
}

/** A student's own kernel, running as ring 0 of the PC, and known only from the hardware's side. */
export class BootedKernel implements Target {
  readonly machine: Machine;
  readonly pc: Pc;
  readonly journal: Journal;
  readonly debugInfo: DebugInfo;
  private readonly watcher: Watcher;
  /** How many directories map each frame, as of the latest `listProcesses`. It is no part of the state. */
  private readonly survey = Object.freeze({ users: new Map<number, number>() });
  private stopRequested = false;
  private isOver = false;
  private isSkipping = false;
  private isFrozen = false;
  private looksWhileDeaf = 0;

  /** Stands before the kernel's first instruction. Throws `LoadError` if the files cannot be run. */
  constructor({ image, system, user, argumentRegisters, endsWithLastProcess, ...speed }: BootFiles) {
    this.machine = loadMachine(parseImage(image), speed);
    this.debugInfo = new DebugInfo(...[system, user].filter((file) => file !== undefined));
    const facts = Object.freeze(readSystemFacts(system));
    this.watcher = new Watcher(this.machine, this.debugInfo, facts, argumentRegisters);
    this.journal = this.watcher.journal;
    this.pc = this.watcher.sight.pc;
    if (endsWithLastProcess) this.journal.on('exit', () => this.endIfLast());
    this.journal.seal();
    const { clock } = this.machine;
    clock.every(clock.instructionsPerSecond / LOOK_EVERY, () => this.look());
  }

  get ended(): boolean {
    return this.isOver || this.isFrozen || this.watcher.crashes.hasCrashed;
  }

  /** Their idle task is code like any other, and nothing of theirs waits for a retrace. */
  get idle(): boolean {
    return this.ended;
  }

  get runningPid(): number {
    return this.watcher.tasks.current.pid;
  }

  runUntil(seconds: number): void {
    const { clock } = this.machine;
    const limit = clock.timeAt(seconds);
    this.stopRequested = false;
    while (clock.now < limit && !this.ended && !this.stopRequested) this.pc.run(limit);
  }

  runUntilIdle(seconds: number): void {
    this.runUntil(seconds);
  }

  skipTo(seconds: number): void {
    this.isSkipping = true;
    if (!this.ended) this.pc.skipTo(this.machine.clock.timeAt(seconds));
    this.isSkipping = false;
  }

  step(): void {
    if (!this.ended) this.pc.step();
  }

  requestStop(): void {
    this.stopRequested = true;
    this.pc.requestStop();
  }

  listProcesses(): ProcessView[] {
    this.survey.users.clear();
    return this.watcher.tasks.processes.map((task) => this.view(task));
  }

  backtrace(pid: number, limit?: number): Frame[] {
    const { tasks, sight } = this.watcher;
    if (pid === this.runningPid) return tasks.framesHere(limit);
    const task = tasks.processes.find((it) => it.pid === pid);
    if (task?.stackTop === undefined && task?.cpu) {
      return sight.userFrames(positionOf(task.cpu), task.directory, limit);
    }
    return task ? tasks.framesOf(task, task.leftAt, limit) : [];
  }

  kindOfPage(page: number, entry: number): PageKind | undefined {
    const { tasks, calls } = this.watcher;
    if (!isUserPage(page, entry)) return undefined;
    if (tasks.codePages.has(page)) return 'code';
    if (!(entry & WRITABLE)) return 'COW';
    return calls.sharedFrames.has(frameOf(entry)) || this.usersOf(frameOf(entry)) > 1 ? 'shared' : 'private';
  }

  internals(): undefined {
    return undefined;
  }

  /** What is no mistake for certain, but explains a screen where nothing happens. For the end of a run. */
  closingNotes(): string[] {
    const { victims, tasks, crashes, sight } = this.watcher;
    const notes = [...victims.values()].map((fault) => `the kernel ended a process after a fault; ${fault}`);
    if (crashes.hasCrashed || !(this.isFrozen || this.looksWhileDeaf >= LOOKS_WHILE_DEAF)) return notes;
    const state = this.isFrozen ? 'has stopped for good' : 'had long been running';
    const line = `the ${this.machine.cpu.ring === 0 ? 'kernel' : 'program'} ${state} with interrupts off, ${placeOf(sight, this.machine.cpu.eip)}`;
    return [...notes, [line, ...formatBacktrace(tasks.framesHere())].join('\n')];
  }

  private look(): void {
    const { watcher, pc } = this;
    if (this.ended || this.isSkipping) return;
    watcher.look();
    this.isFrozen = watcher.crashes.isFrozen;
    if (this.isFrozen) pc.requestStop();
    const isDeaf = !pc.interruptsEnabled && (pc.pics.requested & ~pc.pics.masked) !== 0;
    this.looksWhileDeaf = isDeaf ? this.looksWhileDeaf + 1 : 0;
  }

  private endIfLast(): void {
    const { tasks } = this.watcher;
    this.isOver = tasks.processes.length === 0;
    if (this.isOver) this.pc.requestStop();
  }

  private view(task: Task): ProcessView {
    const { tasks, calls, sight } = this.watcher;
    const { pid, directory, cowFaults, entries } = task;
    const isRunning = task === tasks.current;
    const { eip = 0, esp = 0 } = entries.at(0) ?? {};
    return {
      pid,
      state: isRunning ? 'running' : 'ready',
      space: sight.space(directory),
      cpu: isRunning ? this.machine.cpu.save() : (task.cpu ?? initialState(eip, esp)),
      instructions: tasks.instructionsOf(task),
      cowFaults,
      syscalls: calls.countsOf(task),
    };
  }

  private usersOf(frame: number): number {
    const { users } = this.survey;
    const { tasks, sight } = this.watcher;
    if (users.size === 0) {
      for (const directory of new Set(tasks.processes.map((task) => task.directory))) {
        forEachUserPage(sight.space(directory), (_, entry) => {
          users.set(frameOf(entry), (users.get(frameOf(entry)) ?? 0) + 1);
        });
      }
    }
    return users.get(frame) ?? 0;
  }
}
