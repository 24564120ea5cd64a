import { programFrame } from './backtrace';
import type { ProcessView, Target } from './target';

/** No library, with a kernel below it, is as many calls deep. */
const DEEPEST_LIBRARY = 32;

export type ProcessReport = Pick<ProcessView, 'pid' | 'state' | 'syscalls'> & {
  /** Where it is in the program's own code, rather than in libc. What is not known is null. */
  function: string | null;
  file: string | null;
  line: number | null;
};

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

/** A kernel that is known only from the hardware's side keeps some figures to itself. */
export type TargetReport = Omit<Report, InternalFigure> & Partial<Pick<Report, InternalFigure>>;
type InternalFigure = 'framesFree' | 'keysDropped';

export function makeReport(target: Target): TargetReport {
  const { vga, clock, cpu } = target.machine;
  const { counters } = target.journal;
  const internals = target.internals();
  return {
    screen: vga.text(),
    attributes: vga.attributes(),
    seconds: clock.seconds,
    instructions: cpu.instructions,
    faults: { cow: counters.cowFaults, fatal: counters.fatalFaults },
    pagesCopied: counters.pagesCopied,
    framesFree: internals?.frames.free,
    keysDropped: internals?.keyboard.dropped,
    processes: target.listProcesses().map((process) => reportProcess(target, process)),
  };
}

function reportProcess(target: Target, { pid, state, syscalls }: ProcessView): ProcessReport {
  const frames = target.backtrace(pid, DEEPEST_LIBRARY);
  const { name = null, source = null } = frames.length > 0 ? programFrame(frames) : {};
  return { pid, state, syscalls, function: name, file: source?.file ?? null, line: source?.line ?? null };
}
