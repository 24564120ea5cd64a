import type { EventNamed, KernelEvent } from '../target/events';

export interface Watchpoint {
  address: number;
  length: number;
  access: 'read' | 'write' | 'any';
  /** Whose memory it is. If missing, or while there is no such process, everybody's. */
  pid?: number;
}

/** Why the machine stands still, and which process that is about. */
export type Stop = { pid: number } & (
  | { reason: 'pause' | 'step' | 'breakpoint' }
  /** Nothing will ever run again, or there is no more history. */
  | { reason: 'end' | 'start' }
  /** Going forwards it is just after the access, and going backwards just before. */
  | { reason: 'watchpoint'; watchpoint: Watchpoint }
  | { reason: 'event'; event: KernelEvent }
  /** It is just before the fatal instruction. */
  | { reason: 'crash'; event: EventNamed<'kill'> }
);
