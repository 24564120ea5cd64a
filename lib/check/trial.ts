import { keystrokeNamed } from '../abi/key-names';
import type { Machine } from '../machine/machine';
import { describeAddress } from '../target/backtrace';
import type { Target } from '../target/target';
import type { Booted, Subject } from './subject';
import { Verdict } from './verdict';

/** Something that is done to the machine from outside. */
type Input = (machine: Machine) => void;

/** In seconds. Some kernels show a splash screen for half a minute of the machine's time. */
export const TIME_TO_BOOT = 60;
/** In instructions. */
const BOOT_STRIDE = 5000;

/** Runs a kernel until it is seen in the user program, if it ever is. No case has a part in that. */
export function runUpToProgram(target: Target): void {
  const { cpu, clock } = target.machine;
  while (cpu.ring === 0 && !target.ended && clock.seconds < TIME_TO_BOOT)
    target.runUntil((clock.now + BOOT_STRIDE) / clock.instructionsPerSecond);
}

/** One case on one fresh machine. It keeps what was done: in words, and as inputs that can be played again. */
export class Trial {
  private readonly steps: { text: string; part?: string }[] = [];
  readonly advice: string[] = [];
  private readonly inputs: { time: number; input: Input }[] = [];
  private isQuiet = false;

  constructor(
    readonly subject: Subject,
    readonly target: Booted,
  ) {
    runUpToProgram(target);
  }

  get seconds(): number {
    return this.target.machine.clock.seconds;
  }

  /** What has been done, step by step. */
  get story(): string[] {
    return this.steps.map(({ text, part }) => (part ? `${text} (up to ${part})` : text));
  }

  get screen(): string[] {
    return this.target.machine.vga.text();
  }

  /** To be added to the report of a hang. Nothing, if the CPU is in our own program. */
  get whereabouts(): string {
    const { debugInfo, machine } = this.target;
    const eip = machine.cpu.eip >>> 0;
    return debugInfo.lineAt(eip)?.file.endsWith('.ts')
      ? ''
      : `; the CPU is in ${describeAddress(debugInfo, eip)}`;
  }

  /** The step's text may be added to, once its result is known. */
  note(text: string | undefined): { text: string } {
    const step = { text: text ?? '' };
    if (text !== undefined && !this.isQuiet) this.steps.push(step);
    return step;
  }

  /** Tells many steps as one. */
  inShort<Result>(summary: string, act: () => Result): Result {
    this.note(summary);
    const wasQuiet = this.isQuiet;
    this.isQuiet = true;
    try {
      return act();
    } finally {
      this.isQuiet = wasQuiet;
    }
  }

  /** Says how far the last step has come. */
  within(part: string): void {
    const step = this.steps.at(-1);
    if (step) step.part = part;
  }

  /** For a step that a right kernel answers by killing the process, or by stopping. Nothing can follow it. */
  mayCrash<Result>(act: () => Result): Result | undefined {
    try {
      return act();
    } catch (error) {
      if (error instanceof Verdict) return undefined;
      throw error;
    }
  }

  /** For a habit of ours that the statement does not ask for. */
  advise(isKept: boolean, advice: string): void {
    if (!isKept && !this.advice.includes(advice)) this.advice.push(advice);
  }

  feed(input: Input): void {
    const { machine } = this.target;
    this.inputs.push({ time: machine.clock.now, input });
    input(machine);
  }

  tap(key: string): void {
    const keystroke = keystrokeNamed(key);
    this.feed(({ keyboard }) => keyboard.tap(keystroke));
  }

  /** `expected` is what a crash on the way prevents. */
  run(instructions: number, expected: string): void {
    const { clock } = this.target.machine;
    if (this.target.ended && this.target.journal.deaths.length === 0)
      throw new Verdict('fail', expected, `the system has stopped for good${this.whereabouts}`);
    this.target.runUntil((clock.now + instructions) / clock.instructionsPerSecond);
    if (this.target.journal.deaths.length > 0) throw new Verdict('fail', expected, 'it crashed');
  }

  pass(seconds: number, expected = 'the system to go on running'): void {
    this.run(this.target.machine.clock.timeAt(seconds), expected);
  }

  /** Has a fresh machine's own clock repeat every input, so that it runs just as this one did. */
  replayOn(machine: Machine): void {
    const schedule = (index: number): void => {
      if (index === this.inputs.length) return;
      machine.clock.at(this.inputs[index].time, () => {
        this.inputs[index].input(machine);
        schedule(index + 1);
      });
    };
    schedule(0);
  }
}
