/* The library API. All that is exported here is kept for good, so there is little of it. */
import { keystrokeNamed } from './abi/key-names';
import { bootKernel } from './kernel/boot';
import { makeReport, type Report } from './target/report';

export { CompileError } from './compiler/compile-error';
export { LoadError } from './elf/load-error';
export type { Report } from './target/report';

/** As the command line's options of the same names. */
export interface BootOptions {
  hz?: number;
  mips?: number;
  frames?: number;
  tasks?: number;
  fork?: 'cow' | 'copy';
}

interface Death {
  pid: number;
  /** One line. */
  message: string;
  /** Such as `  at main (game.ts:12)`, innermost first. */
  backtrace: string[];
}

/** A machine with a program on it. Time stands still except in `run`, so every run can be repeated exactly. */
export interface System {
  /** Runs for so many more seconds of machine time, or until every process has ended. */
  run(seconds: number): void;
  /** A key is one ASCII character, or a name as in `--keys`: `left`, `space`, `enter`, `esc`... */
  press(key: string): void;
  release(key: string): void;
  /** Presses and releases. */
  tap(key: string): void;
  /** 25 rows of 80 characters. */
  screen(): string[];
  /** What `--report` would write now. */
  report(): Report;
  /** All that programs have written, as `--headless` prints it. Only the last few million characters are kept. */
  readonly output: string;
  /** The processes that the kernel has killed, and why: the first thousand. */
  readonly deaths: readonly Death[];
  /** Whether every process has ended. */
  readonly ended: boolean;
}

const OUTPUT_KEPT = 1 << 22;

/** Compiles a program in the TypeScript subset to an ELF file. Throws `CompileError`. */
export function compile(path: string): Uint8Array {
  // Loading TypeScript takes half a second, which those who only run programs should not pay.
  return (require('./compiler') as typeof import('./compiler')).compile(path);
}

/** Boots an ELF file, up to its first instruction. Throws `LoadError`, or a RangeError for a wrong option. */
export function boot(elf: Uint8Array, { hz, mips, frames, tasks, fork }: BootOptions = {}): System {
  if (!ArrayBuffer.isView(elf))
    throw new TypeError("boot takes an ELF file's bytes, from compile or readFileSync");
  const kernel = bootKernel(elf, { hz, mips, frames, tasks, fork });
  const { keyboard, vga } = kernel.machine;
  let output = '';
  kernel.journal.onText = (text) => {
    output = (output.length > 2 * OUTPUT_KEPT ? output.slice(-OUTPUT_KEPT) : output) + text;
  };
  const deaths: Death[] = [];
  kernel.journal.on('kill', ({ pid, message, backtrace = [] }) => {
    if (deaths.length < kernel.journal.deaths.length) deaths.push({ pid, message, backtrace });
  });
  let now = 0;
  return {
    run(seconds) {
      if (typeof seconds !== 'number' || !(seconds >= 0)) {
        throw new RangeError(`seconds must be a number, 0 or more, not the ${typeof seconds} ${seconds}`);
      }
      kernel.runUntil((now += seconds));
    },
    press: (key) => keyboard.strike(keystrokeNamed(key)),
    release: (key) => keyboard.release(keystrokeNamed(key).key),
    tap: (key) => keyboard.tap(keystrokeNamed(key)),
    screen: () => vga.text(),
    report: () => makeReport(kernel) as Report,
    get output() {
      return output;
    },
    deaths,
    get ended() {
      return kernel.ended;
    },
  };
}
