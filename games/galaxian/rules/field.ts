/*
 * The rules measure in tenths of the arcade's pixels, so that its speeds carry over as they are. The screen
 * shows the field as 80 columns by 48 lines of dots, of which the status row hides the first two lines.
 */

/** One pixel of the arcade. */
export const PX = 10;

export const DOT_WIDTH = 28;
export const DOT_HEIGHT = 50;

export const FIELD_WIDTH = 80 * DOT_WIDTH;
export const FIELD_TOP = 2 * DOT_HEIGHT;
export const FIELD_BOTTOM = 48 * DOT_HEIGHT;

/** The ship and the aliens are five dots wide: with their middles between these, all of them shows. */
export const LEFT_WALL = 2 * DOT_WIDTH;
export const RIGHT_WALL = FIELD_WIDTH - 2 * DOT_WIDTH - 1;

export function columnOf(x: number): number {
  return Math.trunc(x / DOT_WIDTH);
}

export function lineOf(y: number): number {
  return Math.trunc(y / DOT_HEIGHT);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}
