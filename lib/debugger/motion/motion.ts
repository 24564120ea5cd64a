import { FRAME_RATE } from '../../abi/screen';
import type { Clock } from '../../machine/clock';
import { Register } from '../../machine/cpu/registers';
import type { KernelEvent } from '../../target/events';
import type { Target } from '../../target/target';

export type Direction = 'forwards' | 'backwards';

/**
 * How far a step goes. `over` is a line with all that it calls, and `frame` leads to a retrace. A range is one
 * whole instruction, and as many more as begin within it.
 */
export type Stride = 'instruction' | 'line' | 'over' | 'frame' | 'event' | 'breakpoint' | Range;

export interface Range {
  start: number;
  end: number;
}

/** A step may take for ever, so it is done in pieces. Before each it yields the direction of that piece. */
export type Motion<Result> = Generator<Direction, Result, void>;

/** A process before one of its instructions. */
export interface Spot {
  pid: number;
  eip: number;
  esp: number;
  ring: number;
}

/** In bytes. */
export const CALL_LENGTHS = [2, 3, 4, 5, 6, 7];

/** The calls whose failure is as much an event as their success. */
const NOTABLE_CALLS = ['fork', 'shmat', 'shmdt', 'shmrm'];

/** Where a step to the next event stops: at a fork, a fault or a shared-memory call. */
export function isNotable(event: KernelEvent, pid = event.pid): boolean {
  const name = event.event === 'syscall' ? event.name : event.event;
  return event.pid === pid && (name === 'cow' || name === 'fault' || NOTABLE_CALLS.includes(name));
}

export function spotOf({ runningPid, machine: { cpu } }: Target): Spot {
  return { pid: runningPid, eip: cpu.eip, esp: cpu.registers[Register.esp] >>> 0, ring: cpu.ring };
}

/** Whether the next instruction is that process's, or with no `pid` anybody's. */
export function isRunning({ idle, runningPid }: Target, pid = runningPid): boolean {
  return !idle && pid === runningPid;
}

export function isAlive(target: Target, pid: number): boolean {
  return target.listProcesses().some((process) => process.pid === pid);
}

/** The time of the nearest retrace that is not now. */
export function nextRetrace(clock: Clock, direction: Direction): number {
  const sign = direction === 'forwards' ? 1 : -1;
  let frame = Math.round(clock.seconds * FRAME_RATE) - sign;
  while (sign * (clock.timeAt(frame / FRAME_RATE) - clock.now) <= 0) frame += sign;
  return clock.timeAt(frame / FRAME_RATE);
}
