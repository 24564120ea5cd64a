import { parseDecimal } from '../abi/decimal';
import { keystrokeNamed } from '../abi/key-names';
import type { Keystroke } from '../abi/keymap';
import { SCREEN_COLUMNS, SCREEN_ROWS } from '../abi/screen';
import { UsageError } from '../abi/usage-error';
import type { Machine } from '../machine/machine';

type Action = 'tap' | 'press' | 'release';
type Deed =
  | { action: Action; keystroke: Keystroke }
  /** With no keystroke, it is the mouse's button. */
  | { action: Action }
  | { action: 'point'; column: number; row?: number };

export type KeyStep = { seconds: number } & Deed;

/** Reads a script such as "0.5:space 1:+left 2:-left 3:a 4:mouse=40,12 5:click". */
export function parseKeyScript(script: string): KeyStep[] {
  return script.split(/\s+/).filter(Boolean).map(parseStep);
}

/** Makes the machine's own clock work the keys, so that they come at the same instruction in every run. */
export function scheduleKeys(machine: Machine, steps: KeyStep[]): void {
  const { clock } = machine;
  for (const step of steps) clock.at(clock.timeAt(step.seconds), () => perform(step, machine));
}

function perform(deed: Deed, { keyboard, mouse }: Machine): void {
  if (deed.action === 'point') {
    mouse.moveTo(deed.column, deed.row ?? mouse.row);
  } else if ('keystroke' in deed) {
    if (deed.action !== 'release') keyboard.strike(deed.keystroke);
    if (deed.action !== 'press') keyboard.release(deed.keystroke.key);
  } else {
    if (deed.action !== 'release') mouse.setButton(true);
    if (deed.action !== 'press') mouse.setButton(false);
  }
}

function parseStep(step: string): KeyStep {
  const [, time = '', sign, name] = /^([^:]*):([+-]?)(.+)$/.exec(step) ?? [];
  const seconds = parseDecimal(time);
  if (Number.isNaN(seconds)) {
    throw new UsageError(`--keys: "${step}" is not SECONDS:KEY, such as 0.5:space, 1:+left or 2:-left`);
  }
  try {
    if (/^mouse/i.test(name)) return { seconds, ...parsePlace(sign + name) };
    const action = sign === '+' ? 'press' : sign === '-' ? 'release' : 'tap';
    return /^click$/i.test(name) ? { seconds, action } : { seconds, action, keystroke: keystrokeNamed(name) };
  } catch (error) {
    throw new UsageError(`--keys: in "${step}", ${(error as RangeError).message}`);
  }
}

function parsePlace(text: string): Deed {
  const [, column, row] = (/^mouse=(\d+)(?:,(\d+))?$/i.exec(text) ?? []).map((digits) =>
    digits === undefined ? undefined : Number(digits),
  );
  if (column !== undefined && column < SCREEN_COLUMNS && (row ?? 0) < SCREEN_ROWS)
    return { action: 'point', column, row };
  throw new RangeError(
    `the mouse moves by mouse=COLUMN or mouse=COLUMN,ROW, from 0,0 to ${SCREEN_COLUMNS - 1},${SCREEN_ROWS - 1}; its button is click`,
  );
}
