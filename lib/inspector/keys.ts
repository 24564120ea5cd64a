/* The foot of the view: its keys, and where the machine stands. */
import { Color } from '../abi/screen';
import type { Debugger, Stop } from '../debugger/debugger';
import { FunctionKey } from './controls';
import { label, type Line, span } from './text';

export const LISTED_KEYS: FunctionKey[] = [1, 2, 3, 4, 5, 6, 7, 8, 9];

const STOPS: Record<Stop['reason'], string> = {
  pause: 'PAUSED',
  step: 'PAUSED',
  event: 'PAUSED',
  breakpoint: 'BREAKPOINT',
  watchpoint: 'WATCHPOINT',
  crash: 'CRASH',
  end: 'ENDED',
  start: 'NO EARLIER HISTORY',
};

export function keyLabel(key: FunctionKey, { running, ended }: Debugger): Line {
  const name = key !== FunctionKey.pause || running ? FunctionKey[key] : ended ? 'leave' : 'go on';
  return [span(`F${key}`, Color.Black, Color.Cyan), label(` ${name}`)];
}

export function stateLabel({ stop, searching, stepping }: Debugger, speed: number): Line {
  const motion = searching
    ? 'GOING BACK'
    : stepping
      ? 'STEPPING'
      : speed < 1
        ? `SLOW 1/${1 / speed}`
        : 'RUNNING';
  return [span(stop ? STOPS[stop.reason] : motion, stop?.reason === 'crash' ? Color.LightRed : Color.Yellow)];
}

export function timeLabels({ machine, history }: Debugger): Line[] {
  const { startSeconds, inPast } = history;
  const reach = `history from ${startSeconds.toFixed(startSeconds > 0 ? 1 : 0)} s`;
  const { seconds } = machine.clock;
  const now = `${seconds.toFixed(seconds < 0.01 ? 6 : 3)} s${inPast ? ' (past)' : ''}`;
  return [[label(now)], [label(reach)]];
}
