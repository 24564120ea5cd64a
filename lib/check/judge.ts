import type { Target } from '../target/target';
import { parseKeyScript, scheduleKeys } from '../target/key-script';

/** What the programs in games/milestones print. */
const PASSED = 'PASSED';
const FAILED = /^FAILED: (.*)$/m;

const PROGRAM_SECONDS = 5;

/** Boots one of the programs in games, by its path there, on the kernel that is being judged. */
export type BootProgram = (program: string, options?: { mips?: number }) => Target;

export interface Milestone {
  title: string;
  points: number;
  /** Within games. */
  program: string;
  /** Throws if the milestone is not met. `start` boots the program afresh, with keys as in `--keys`. */
  examine(start: (keys?: string, options?: { mips?: number }) => Target): void;
}

/** Why the milestone is not met, or undefined if it is. */
export function judge({ program, examine }: Milestone, boot: BootProgram): string | undefined {
  try {
    examine((keys = '', options) => {
      const target = boot(program, options);
      scheduleKeys(target.machine, parseKeyScript(keys));
      return target;
    });
    return undefined;
  } catch (error) {
    // A panic fails this row, and the other rows still get their turn.
    return (error as Error).message;
  }
}

export function demand(condition: boolean, rule: string): void {
  if (!condition) throw new Error(`expected that ${rule}`);
}

export function demandNoDeath({ journal: { deaths } }: Target): void {
  if (deaths.length > 0) throw new Error(deaths[0].message);
}

/** Runs a program that tests the kernel from the inside, and takes its word. */
export function demandPass(target: Target): Target {
  let output = '';
  target.journal.onText = (text) => (output += text);
  target.runUntil(PROGRAM_SECONDS);
  const failure = FAILED.exec(output);
  demand(failure === null, failure?.[1] ?? '');
  demandNoDeath(target);
  demand(target.ended && output.includes(PASSED), 'the program runs to its end');
  return target;
}
