/** The one door through which a player's hands reach the machine, so that a debugger can record and repeat them. */
export class Outside {
  /** Is shown each input just before it takes effect. Calling `input` again repeats it. */
  onInput: ((input: () => void) => void) | undefined;

  feed(input: () => void): void {
    this.onInput?.(input);
    input();
  }
}
