import type { Canvas } from './canvas';

/** A cell of the terminal window. */
export interface Position {
  x: number;
  y: number;
}

/** Something that the host draws around or over the machine's screen, and that may hold the machine up. */
export interface Overlay {
  /** Machine seconds for each real second. It may drop to 0 (paused) in the middle of `Target.runUntil`. */
  readonly speed: number;
  /** Where the machine's screen goes in a window of this size, or undefined to centre it. */
  placeScreen(columns: number, rows: number): Position | undefined;
  /** Called for each picture, once the machine's screen is on the canvas at `screen`. */
  draw(canvas: Canvas, screen: Position, picturesPerSecond: number): void;
  /** A press or repeat of F1 to F12, which the machine's keyboard does not have. */
  onFunctionKey(number: number): void;
}
