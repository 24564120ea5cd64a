import { bootKernel, type BootOptions } from '../kernel/boot';
import type { Kernel } from '../kernel/kernel';
import { shippedElf } from '../cli/shipped-programs';
import { parseKeyScript, scheduleKeys } from '../target/key-script';

/** What the programs in games/milestones print. */
const PASSED = 'PASSED';
const FAILED = /^FAILED: (.*)$/m;

const PROGRAM_SECONDS = 5;

export interface Milestone {
  title: string;
  points: number;
  /** Within games. */
  program: string;
  /** Throws if the milestone is not met. `start` boots the program afresh, with keys as in `--keys`. */
  examine(start: (keys?: string, options?: BootOptions) => Kernel): void;
}

/** Why the milestone is not met, or undefined if it is. */
export function judge({ program, examine }: Milestone): string | undefined {
  try {
    const elf = shippedElf(program);
    examine((keys = '', options) => {
      const kernel = bootKernel(elf, options);
      scheduleKeys(kernel.machine, parseKeyScript(keys));
      return kernel;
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

export function demandNoDeath({ deaths }: Kernel): void {
  if (deaths.length > 0) throw new Error(deaths[0].message);
}

/** Runs a program that tests the kernel from the inside, and takes its word. */
export function demandPass(kernel: Kernel): Kernel {
  let output = '';
  kernel.console.onText = (text) => (output += text);
  kernel.runUntil(PROGRAM_SECONDS);
  const failure = FAILED.exec(output);
  demand(failure === null, failure?.[1] ?? '');
  demandNoDeath(kernel);
  demand(kernel.halted && output.includes(PASSED), 'the program runs to its end');
  return kernel;
}
