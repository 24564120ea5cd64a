/*
 * All that the terminal, the debug view, the report, the trace and `check` know of a running system.
 *
 * A target keeps all that changes in plain fields, arrays, maps and sets, and none of it in a closure's
 * variables. So it can be saved and restored from outside, and needs no code for that.
 */
import type { DebugInfo } from '../elf/debug-info';
import type { CpuState } from '../machine/cpu/cpu';
import type { Machine } from '../machine/machine';
import type { PageTables } from '../machine/page-tables';
import type { Frame } from './backtrace';
import type { Journal } from './journal';

/** The process that runs when no other can. */
export const IDLE_PID = 0;

/** All times are in seconds since boot. How a run is cut into calls makes no difference to it. */
export interface Target {
  readonly machine: Machine;
  readonly journal: Journal;
  readonly debugInfo: DebugInfo;
  /** Nothing will ever run again. */
  readonly ended: boolean;
  /** Nothing runs until the next interrupt. */
  readonly idle: boolean;
  readonly runningPid: number;

  /** Our kernel's calls take no machine time, however long the host is at them. So it asks `isImpatient` between them. */
  runUntil(seconds: number, isImpatient?: () => boolean): void;
  /** Like `runUntil`, but returns as soon as the system is idle. */
  runUntilIdle(seconds: number): void;
  /** Lets time pass without a single instruction: what a slow host loses. */
  skipTo(seconds: number): void;
  /** Runs the next instruction that there is to run, or takes the fault that it raises. */
  step(): void;
  /** Makes the run in progress return once the present trap or interrupt has been handled. */
  requestStop(): void;

  /** The live processes as they are now, oldest first and without idle. */
  listProcesses(): ProcessView[];
  /** Where a process is, innermost first: in the kernel if it is there, then in its program. Empty if unknown. */
  backtrace(pid: number, limit?: number): Frame[];
  /** What a mapped page is for, or undefined if it is the kernel's own. */
  kindOfPage(page: number, entry: number): PageKind | undefined;
  /** For a debugger's write: gives the process its own copy of a COW page. False if there is no frame. */
  unshare?(pid: number, address: number): boolean;
  /** Undefined for a kernel that is known only from the hardware's side. */
  internals(): Internals | undefined;
}

export type PageKind = 'private' | 'COW' | 'shared' | 'code';

export interface ProcessView {
  pid: number;
  state: 'running' | 'ready' | 'blocked';
  space: PageTables;
  /** Its registers: the CPU's while it runs, else as it left them. */
  cpu: CpuState;
  instructions: number;
  cowFaults: number;
  /** In ticks, if that can be known. */
  quantumLeft?: number;
  /** How often it has made each call, by name. A call that it never made is left out. */
  syscalls: Record<string, number>;
}

/** What only the kernel itself can tell. */
export interface Internals {
  /** The frames that it hands out. */
  frames: { first: number; total: number; free: number };
  sharedPages: { id: number; frame: number; mappings: number; marked: boolean }[];
  keyboard: KeyboardView;
}

/** The circular buffer. Keys that have been read stay in their slots until it comes round again. */
export interface KeyboardView {
  slots: readonly ({ scancode: number; character: number } | undefined)[];
  head: number;
  tail: number;
  count: number;
  dropped: number;
  givesScancodes: boolean;
}
