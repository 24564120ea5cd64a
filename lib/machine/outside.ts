/** Calling it again repeats it. */
export type Input = () => void;

/** The one door through which a player's hands reach the machine, so that a debugger can record and repeat them. */
export class Outside {
  /** If set, it is given each input, and decides when that takes effect. */
  intercept: ((input: Input, isDeliberate: boolean) => void) | undefined;

  /** A mouse that merely passes over the window is not deliberate. */
  feed(input: Input, isDeliberate = true): void {
    if (this.intercept) this.intercept(input, isDeliberate);
    else input();
  }
}
