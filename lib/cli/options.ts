import { type Command, InvalidArgumentError, Option } from 'commander';
import { FRAME_RATE } from '../abi/screen';
import { UsageError } from '../abi/usage-error';
import { type Setting, SETTINGS, unmetRule } from '../kernel/boot';
import { Register } from '../machine/cpu/registers';
import { EVENT_NAMES, type EventName } from '../target/events';
import { type KeyStep, parseKeyScript } from '../target/key-script';
import { parseDecimal } from '../abi/decimal';

/** The options of playing, `run` and `boot`. */
export interface RunOptions extends Partial<Record<Setting, number>> {
  debug?: boolean;
  paused?: boolean;
  break?: string[];
  gdb?: number | '-';
  glyphs?: 'unicode' | 'ascii';
  maxFps?: number;
  wav?: string;
  kernel?: string;
  read?: 'blocking' | 'nonblocking';
  traceOnly?: EventName[];
  colors?: '256' | '16' | 'none';
  steer?: 'hold' | 'latch';
  fork?: 'cow' | 'copy';
  syscalls?: string;
  argRegisters?: Register[];
  headless?: boolean;
  seconds?: number;
  keys?: KeyStep[];
  trace?: string;
  report?: string;
}

/** What is run on what. */
export type Pairing = 'our game' | 'our kernel' | 'their kernel';

/** The options that suit only some pairings. The game counts on the usual ticks, numbers, registers and `read`. */
const SUITS: Partial<Record<keyof RunOptions, Pairing[]>> = {
  hz: ['our kernel', 'their kernel'],
  frames: ['our game', 'our kernel'],
  tasks: ['our game', 'our kernel'],
  fork: ['our game', 'our kernel'],
  read: ['our kernel'],
  syscalls: ['our kernel'],
  argRegisters: ['our kernel'],
};

const MAX_PORT = 65_535;

/** The other registers hold the call's number and the stack. */
const ARGUMENT_REGISTERS = [Register.ebx, Register.ecx, Register.edx, Register.esi, Register.edi];

const screenOptions = (): Option[] => [
  new Option('--colors <depth>', 'if not as detected').choices(['256', '16', 'none']),
  new Option('--glyphs <set>', 'if not as detected').choices(['unicode', 'ascii']),
  new Option('--steer <mode>', 'where keys have no release; usually hold').choices(['hold', 'latch']),
  new Option('--max-fps <n>', 'send at most so many pictures a second, for a slow link').argParser(
    wholeNumber(1, FRAME_RATE),
  ),
];

const debugOptions = (): Option[] => [
  new Option('--debug', 'watch the kernel at work, beside or over the screen'),
  new Option('--paused', 'start the debug view before the first instruction'),
  new Option('--break <where>', 'pause the debug view at a function or at FILE:LINE').argParser(
    (where, earlier: string[] = []) => [...earlier, where],
  ),
  new Option('--gdb <port>', 'wait for gdb on 127.0.0.1 (- is stdin and stdout, with --headless)').argParser(
    (text) => (text === '-' ? text : wholeNumber(0, MAX_PORT)(text)),
  ),
];

const machineOptions = (): Option[] => [
  new Option('--kernel <folder>', "run on a student's kernel in place of ours"),
  setting('hz', 'timer ticks a second'),
  setting('mips', 'millions of instructions a second', "50, or 220,000 a tick on a student's kernel"),
  setting('frames', '4 KiB frames of memory for processes'),
  setting('tasks', "process slots, idle's among them"),
  new Option('--fork <kind>', 'share pages until written, or copy them at once').choices(['cow', 'copy']),
  new Option('--read <kind>', 'whether read waits for a key').choices(['nonblocking', 'blocking']),
  new Option('--syscalls <file>', 'take call numbers from this sys_call_table.S'),
  new Option('--arg-registers <list>', "where calls' arguments are, such as edx,ecx,ebx").argParser(
    registers,
  ),
];

const scriptOptions = (): Option[] => [
  new Option('--headless', 'no terminal and no waiting; what programs write goes to stdout'),
  new Option('--seconds <s>', 'stop after this much machine time').argParser(seconds),
  new Option('--keys <script>', 'tap, press or release keys: "0.5:space 1:+left 2:-left"').argParser(keys),
  new Option('--trace <file>', 'write kernel events as JSON Lines (- is stdout)'),
  new Option('--trace-only <events>', 'trace only these, such as fork,cow,kill').argParser(eventNames),
  new Option('--report <file>', 'write the final state as JSON (- is stdout)'),
  new Option('--wav <file>', "write the machine's sound"),
];

/** Every option is known to every command, so that one which does not suit can be refused with its reason. */
export function addRunOptions(command: Command, usual: Pairing): Command {
  const groups = {
    'Screen and keys:': screenOptions(),
    'Debugging:': debugOptions(),
    'Machine and kernel:': machineOptions(),
    'Scripts:': scriptOptions(),
  };
  for (const [heading, options] of Object.entries(groups)) {
    for (const option of options) {
      const name = option.attributeName();
      const isHidden = !suits(name, usual) || (name === 'kernel' && usual === 'their kernel');
      command.addOption(option.helpGroup(heading).hideHelp(isHidden));
    }
  }
  return command;
}

/** Throws a UsageError for an option that does not suit the pairing, or the other options. */
export function checkOptions(options: RunOptions, pairing: Pairing): void {
  const misfit = Object.keys(options).find((name) => !suits(name, pairing));
  if (misfit !== undefined) {
    const flag = `--${misfit.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    throw new UsageError(
      pairing === 'their kernel'
        ? `${flag} is a setting of our kernel, and a student's kernel has its own`
        : `${flag} is an option of run only: the game counts on its default`,
    );
  }
  if (options.paused && options.headless) throw new UsageError('--paused cannot be used with --headless');
  if (options.break && options.headless) throw new UsageError('--break cannot be used with --headless');
  if (options.traceOnly && options.trace === undefined)
    throw new UsageError('--trace-only needs --trace FILE');
}

function suits(name: string, pairing: Pairing): boolean {
  return SUITS[name as keyof RunOptions]?.includes(pairing) ?? true;
}

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

function eventNames(list: string, earlier: EventName[] = []): EventName[] {
  const names = list.toLowerCase().match(/[^\s,]+/g) ?? [''];
  const chosen = EVENT_NAMES.filter((name) => names.includes(name) || earlier.includes(name));
  if (names.every((name) => chosen.includes(name as EventName))) return chosen;
  throw new InvalidArgumentError(`It must be a list out of ${EVENT_NAMES.join(', ')}.`);
}

function setting(name: Setting, meaning: string, usual = `${SETTINGS[name].usual}`): Option {
  return new Option(`--${name} <n>`, `${meaning} (default: ${usual})`).argParser((text) => {
    const value = parseDecimal(text);
    const rule = unmetRule(name, value);
    if (rule !== undefined) throw new InvalidArgumentError(`It must be ${rule}.`);
    return value;
  });
}

function seconds(text: string): number {
  const value = parseDecimal(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError('It must be a number, 0 or more, such as 2.5.');
  return value;
}

function keys(script: string, earlier: KeyStep[] = []): KeyStep[] {
  return earlier.concat(parseKeyScript(script));
}

function registers(list: string): Register[] {
  const names = list.toLowerCase().match(/[^\s,%]+/g) ?? [];
  const chosen = names.flatMap((name) =>
    ARGUMENT_REGISTERS.filter((register) => Register[register] === name),
  );
  if (names.length === 3 && new Set(chosen).size === 3) return chosen;
  const choices = ARGUMENT_REGISTERS.map((register) => Register[register]).join(', ');
  throw new InvalidArgumentError(
    `It must be three different registers out of ${choices}, such as edx,ecx,ebx.`,
  );
}
