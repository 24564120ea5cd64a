import type { Keystroke } from '../abi/keymap';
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
  /** It has paused at a crash. Nobody may be there to go on, so the session's time runs out in real time. */
  readonly atCrash?: boolean;
  /** It shows the journal's deaths and warnings itself, so they need no notices. */
  readonly tellsJournal?: boolean;
  /** How many rows at the foot of the window notices must leave free. */
  readonly footRows?: number;
  /** Where the machine's screen goes in a window of this size, or undefined to centre it. */
  placeScreen(columns: number, rows: number): Position | undefined;
  /** Called for each picture, once the machine's screen is on the canvas at `screen`. */
  draw(canvas: Canvas, screen: Position, picturesPerSecond: number): void;
  /** A press or repeat of F1 to F12, which the machine's keyboard does not have. */
  onFunctionKey(number: number, shift: boolean): void;
  /** Is offered each press or repeat of any other key. If it returns true, the machine does not get it. */
  takeKey?(keystroke: Keystroke): boolean;
}
