import type { CallName } from '../abi/syscalls';
import type { Puppet } from './puppet';
import { GAME, PUPPET } from './subject';
import type { Trial } from './trial';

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
