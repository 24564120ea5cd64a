import type { ColorDepth, Glyphs } from './output/appearance';
import type { Overlay } from './overlay';

/** Plays the machine's sound as it is made. */
export interface Speaker {
  /** It has to be fed in every beat, so the machine must not doze. */
  readonly isPlaying: boolean;
  /** Why there will be no sound, once that is known. */
  readonly trouble?: string;
  /** Called after each beat. Sound that is not made in real time is not played. */
  play(inRealTime: boolean): void;
  /** Falls silent at once, until the next `play`. */
  stop(): void;
}

export interface SessionOptions {
  /** As detected, if missing. */
  colors?: ColorDepth;
  glyphs?: Glyphs;
  steer: 'hold' | 'latch';
  /** The most pictures to send in a second. */
  maxFps?: number;
  /** The machine time at which to stop. */
  seconds?: number;
  overlay?: Overlay;
  speaker?: Speaker;
  /** For any program but the game: its last screen is printed to the normal screen, where it stays. */
  keepLastScreen: boolean;
  /** After a crash that ends the target, the screen stays with the message until a key is pressed. */
  holdOnCrash?: boolean;
}
