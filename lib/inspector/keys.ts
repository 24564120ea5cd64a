import { Color } from '../abi/screen';
import type { Controls } from './controls';
import { label, type Line, span } from './text';

/* F1, F10 and F11 belong to terminals' menus, and no game can use a function key: the machine has none. */
export const PAGE_KEY = 2;
export const PAUSE_KEY = 5;

const CONTROL_KEYS = new Map<number, { name: string; act: (controls: Controls) => void }>([
  [PAUSE_KEY, { name: 'pause', act: (controls) => controls.togglePause() }],
  [6, { name: 'slow', act: (controls) => controls.nextSpeed() }],
  [7, { name: 'step', act: (controls) => controls.stepInstruction() }],
  [8, { name: 'frame', act: (controls) => controls.stepFrame() }],
  [9, { name: 'event', act: (controls) => controls.runToLandmark() }],
]);

export const ALL_KEYS = [PAGE_KEY, ...CONTROL_KEYS.keys()];

export function obeyKey(number: number, controls: Controls): void {
  CONTROL_KEYS.get(number)?.act(controls);
}

export function keyLabel(number: number, { paused }: Controls): Line {
  const name = number === PAUSE_KEY && paused ? 'go on' : (CONTROL_KEYS.get(number)?.name ?? 'page');
  return [span(`F${number}`, Color.Black, Color.Cyan), label(` ${name}`)];
}

export function stateLabel({ paused, seeking, speed }: Controls): Line {
  const slow = speed < 1 ? `SLOW 1/${1 / speed}` : '';
  return [span(paused ? 'PAUSED' : seeking ? 'TO EVENT' : slow, Color.Yellow)];
}
