import type { CallName } from '../abi/syscalls';
import type { Target } from '../target/target';
import type { Puppet } from './puppet';
import type { Trial } from './trial';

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

interface About {
  /** What `--case` takes. */
  name: string;
  rule: string;
  /** Without one of these, the case is absent. */
  calls: CallName[];
  /** Cases of what this one makes use of. If one of them fails, a failure here says nothing new. */
  restsOn?: string[];
  /** The statement does not ask for this, so breaking it costs nothing. */
  isAdvice?: boolean;
}

/** `run` and `play` return if the rule holds, and throw a `Verdict` if not. */
export type Case = About & ({ run(first: Puppet, trial: Trial): void } | { play(trial: Trial): void });

export function programOf(test: Case): typeof PUPPET | typeof GAME {
  return 'play' in test ? GAME : PUPPET;
}

export interface Milestone {
  title: string;
  points: number;
  /** Without one of these, the milestone is absent. */
  calls: CallName[];
  cases: Case[];
}

/** Ends a case. */
export class Verdict extends Error {
  constructor(
    readonly result: 'fail' | 'absent',
    readonly expected: string,
    readonly happened: string,
  ) {
    super(`expected ${expected}, but ${happened}`);
  }
}

export function demand(condition: boolean, expected: string, happened: string): asserts condition {
  if (!condition) throw new Verdict('fail', expected, happened);
}
