import type { Process } from './sched/process';
import type { KernelState } from './state';
import { CALLS } from './syscalls/table';

export interface ProcessReport {
  pid: number;
  state: 'running' | 'ready' | 'blocked';
  /** How often it has made each call, by name. A call that it never made is left out. */
  syscalls: Record<string, number>;
}

/** The state of the machine and the kernel, as `--report` writes it. */
export interface Report {
  /** 25 rows of 80 characters. */
  screen: string[];
  /** 25 rows of 80 VGA attributes: background * 16 + foreground. */
  attributes: number[][];
  seconds: number;
  instructions: number;
  faults: { cow: number; fatal: number };
  pagesCopied: number;
  framesFree: number;
  keysDropped: number;
  /** The live ones, without idle. */
  processes: ProcessReport[];
}

export function makeReport({ machine, counters, frames, keyboard, processes }: KernelState): Report {
  return {
    screen: machine.vga.text(),
    attributes: machine.vga.attributes(),
    seconds: machine.clock.seconds,
    instructions: machine.cpu.instructions,
    faults: { cow: counters.cowFaults, fatal: counters.fatalFaults },
    pagesCopied: counters.pagesCopied,
    framesFree: frames.free,
    keysDropped: keyboard.dropped,
    processes: processes.all().map(reportProcess),
  };
}

function reportProcess({ pid, state, callCounts }: Process): ProcessReport {
  const made = CALLS.filter((call) => callCounts[call.id] > 0);
  const syscalls = Object.fromEntries(made.map((call) => [call.name, callCounts[call.id]]));
  return { pid, state: state as ProcessReport['state'], syscalls };
}
