import { keystrokeNamed } from '../abi/key-names';
import type { Keystroke } from '../abi/keymap';
import { UsageError } from '../abi/usage-error';
import type { Machine } from '../machine/machine';
import { parseDecimal } from '../abi/decimal';

export interface KeyStep {
  seconds: number;
  action: 'tap' | 'press' | 'release';
  keystroke: Keystroke;
}

/** Reads a script such as "0.5:space 1:+left 2:-left 3:a". */
export function parseKeyScript(script: string): KeyStep[] {
  return script.split(/\s+/).filter(Boolean).map(parseStep);
}

/** Makes the machine's own clock work the keys, so that they come at the same instruction in every run. */
export function scheduleKeys({ clock, keyboard }: Machine, steps: KeyStep[]): void {
  for (const { seconds, action, keystroke } of steps) {
    clock.at(clock.timeAt(seconds), () => {
      if (action === 'tap') keyboard.tap(keystroke);
      else if (action === 'press') keyboard.strike(keystroke);
      else keyboard.release(keystroke.key);
    });
  }
}

function parseStep(step: string): KeyStep {
  const [, time = '', sign, name] = /^([^:]*):([+-]?)(.+)$/.exec(step) ?? [];
  const seconds = parseDecimal(time);
  if (Number.isNaN(seconds)) {
    throw new UsageError(`--keys: "${step}" is not SECONDS:KEY, such as 0.5:space, 1:+left or 2:-left`);
  }
  try {
    const action = sign === '+' ? 'press' : sign === '-' ? 'release' : 'tap';
    return { seconds, action, keystroke: keystrokeNamed(name) };
  } catch (error) {
    throw new UsageError(`--keys: in "${step}", ${(error as RangeError).message}`);
  }
}
