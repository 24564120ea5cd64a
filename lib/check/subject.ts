import type { CallName } from '../abi/syscalls';
import type { Target } from '../target/target';

/** The two programs that the cases run, by their paths in games. */
export const PUPPET = 'milestones/puppet';
export const GAME = 'galaxian/main';

/** A student's kernel can also tell what went wrong short of a crash, such as a fault that it ended a process for. */
export type Booted = Target & { closingNotes?(): string[] };

/** The kernel that is being judged. */
export interface Subject {
  has(call: CallName): boolean;
  /** Gives a machine on which no case has left a trace. */
  boot(program: typeof PUPPET | typeof GAME): Booted;
  /** How many entries the course's table of frames has in it, if it still has that table. */
  frameTableSize?: number;
}
