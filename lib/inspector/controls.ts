import type { Debugger, Stride } from '../debugger/debugger';

const SPEEDS = [1, 1 / 4, 1 / 16];

/* F10 and F11 belong to terminals' menus, as F1 does in some. No game can use a function key: the machine has none. */
// prettier-ignore
export enum FunctionKey { help = 1, page, line, over, pause, slow, step, frame, event, otherHelp = 12 }

const STRIDES: Partial<Record<FunctionKey, Stride>> = {
  [FunctionKey.line]: 'line',
  [FunctionKey.over]: 'over',
  [FunctionKey.step]: 'instruction',
  [FunctionKey.frame]: 'frame',
  [FunctionKey.event]: 'event',
};

/** Pause, slow motion and steps. They decide when the machine runs, and never what it does. */
export class Controls {
  private slowness = 0;

  constructor(private readonly target: Debugger) {}

  get speed(): number {
    return this.target.running ? SPEEDS[this.slowness] : 0;
  }

  /** A step that is under way counts too: it is mostly over at once, and panels should not jump about. */
  get isStepping(): boolean {
    return !this.target.running || this.target.stepping;
  }

  /** With Shift, a step goes backwards. `pid` is the process whose lines and instructions count, if not anybody's. */
  obey(key: FunctionKey, shift: boolean, pid: number | undefined): void {
    const { target } = this;
    const stride = STRIDES[key];
    if (stride) {
      target.pause();
      target.move(stride, shift ? 'backwards' : 'forwards', key === FunctionKey.event ? undefined : pid);
    } else if (key === FunctionKey.slow) {
      this.slowness = (this.slowness + 1) % SPEEDS.length;
      if (!target.ended) target.resume();
    } else if (key === FunctionKey.pause) {
      if (shift) target.move('breakpoint', 'backwards');
      else if (target.running) target.pause();
      else if (target.ended) target.quit();
      else target.resume();
    }
  }
}
