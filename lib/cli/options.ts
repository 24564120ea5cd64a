import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Setting, SETTINGS, unmetRule } from '../kernel/boot';
import { Register } from '../machine/cpu/registers';
import { type KeyStep, parseKeyScript } from '../target/key-script';
import { parseDecimal } from '../abi/decimal';

/** The options of playing and of `run`. */
export interface RunOptions extends Partial<Record<Setting, number>> {
  debug?: boolean;
  paused?: boolean;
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

/** These would spoil the game, which counts on the usual ticks, numbers and registers. */
export const RUN_ONLY = { hz: '--hz', syscalls: '--syscalls', argRegisters: '--arg-registers' } as const;

/** The other registers hold the call's number and the stack. */
const ARGUMENT_REGISTERS = [Register.ebx, Register.ecx, Register.edx, Register.esi, Register.edi];

export function addRunOptions(command: Command, forGame: boolean): Command {
  const groups = {
    'Screen and keys:': [
      new Option('--debug', 'watch the kernel at work, beside or over the screen'),
      new Option('--paused', 'with --debug: start before the first instruction'),
      new Option('--colors <depth>', 'if not as detected').choices(['256', '16', 'none']),
      new Option('--steer <mode>', 'where keys have no release; usually hold').choices(['hold', 'latch']),
    ],
    'Machine and kernel:': [
      setting('hz', 'timer ticks a second'),
      setting('mips', 'millions of instructions a second'),
      setting('frames', '4 KiB frames of memory for processes'),
      setting('tasks', "process slots, idle's among them"),
      new Option('--fork <kind>', 'share pages until written, or copy them at once').choices(['cow', 'copy']),
      new Option('--syscalls <file>', 'take call numbers from this sys_call_table.S'),
      new Option('--arg-registers <list>', "where calls' arguments are (default: ebx,ecx,edx)").argParser(
        registers,
      ),
    ],
    'Scripts:': [
      new Option('--headless', 'no terminal and no waiting; what programs write goes to stdout'),
      new Option('--seconds <s>', 'stop after this much machine time').argParser(seconds),
      new Option('--keys <script>', 'tap, press or release keys: "0.5:space 1:+left 2:-left"').argParser(
        keys,
      ),
      new Option('--trace <file>', 'write kernel events as JSON Lines (- is stdout)'),
      new Option('--report <file>', 'write the final state as JSON (- is stdout)'),
    ],
  };
  for (const [heading, options] of Object.entries(groups)) {
    for (const option of options) {
      command.addOption(option.helpGroup(heading).hideHelp(forGame && option.attributeName() in RUN_ONLY));
    }
  }
  return command;
}

function setting(name: Setting, meaning: string): Option {
  return new Option(`--${name} <n>`, `${meaning} (default: ${SETTINGS[name].usual})`).argParser((text) => {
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
  return [...earlier, ...parseKeyScript(script)];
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
