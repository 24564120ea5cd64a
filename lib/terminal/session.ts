import type { Keystroke } from '../abi/keymap';
import type { Target } from '../target/target';
import { screenFits } from './compose';
import { Finale } from './finale';
import type { Command } from './input/events';
import { Input } from './input/input';
import type { Steering } from './input/timed-keys';
import { Notices } from './notices';
import { type ColorDepth, detectAppearance } from './output/appearance';
import { Looks } from './output/looks';
import type { Overlay } from './overlay';
import { Pacer } from './pacer';
import { Scene } from './scene';
import { ProcessTty, type Tty, type TtyListener } from './tty';
import { Window } from './window';

export interface SessionOptions {
  /** As detected, if missing. */
  colors?: ColorDepth;
  steer: Steering;
  /** The machine time at which to stop. */
  seconds?: number;
  overlay?: Overlay;
  /** For any program but the game: its last screen is printed to the normal screen, where it stays. */
  keepLastScreen: boolean;
  /** After a crash that ends the target, the screen stays with the message until a key is pressed. */
  holdOnCrash?: boolean;
}

interface SessionResult {
  /** Ctrl+C counts as SIGINT, and a closed terminal as SIGHUP. */
  signal?: NodeJS.Signals;
}

type Ending = SessionResult | { error: unknown };

/** After this long with no key and no new picture, the machine may doze. */
const QUIET_MS = 500;

/**
 * Runs the machine in real time until its processes have ended, the time is up or a signal comes.
 * However it ends, even by an error, the terminal is as it was when the promise settles.
 */
export function runInTerminal(
  target: Target,
  options: SessionOptions,
  tty: Tty = new ProcessTty(),
): Promise<SessionResult> {
  return new Session(target, options, tty).run();
}

class Session implements TtyListener {
  private readonly looks: Looks;
  private readonly input: Input;
  private readonly pacer: Pacer;
  private readonly scene: Scene;
  private readonly notices: Notices;
  private readonly finale: Finale;
  private window?: Window;
  /** Set from the first beat until the session ends or is suspended. */
  private timer?: NodeJS.Timeout;
  private wake?: () => void;
  private ending?: Ending;
  private lastStirAt = 0;
  /** A second signal, or a closed terminal: there is no use in waiting for it. */
  private impatient = false;

  constructor(
    private readonly target: Target,
    private readonly options: SessionOptions,
    private readonly tty: Tty,
  ) {
    this.looks = new Looks(detectAppearance(tty.env, options.colors));
    this.input = new Input(target.machine.keyboard, {
      steer: options.steer,
      term: tty.env.TERM,
      obey: (command) => this.obey(command),
      takeKey: (keystroke) => this.takeKey(keystroke),
    });
    this.notices = new Notices(target, options.overlay);
    this.finale = new Finale(target, this.notices, options);
    this.pacer = new Pacer(target, () => this.speed, options.seconds ?? Infinity);
    this.scene = new Scene(target, this.notices, options.overlay, options.keepLastScreen);
  }

  async run(): Promise<SessionResult> {
    for (;;) {
      await this.occupyTerminal();
      if (this.ending && 'error' in this.ending) throw this.ending.error;
      if (this.ending) return this.ending;
      this.tty.stop();
      this.pacer.pause();
    }
  }

  onInput(bytes: Uint8Array): void {
    this.guard(() => {
      this.stir();
      this.input.feed(bytes, performance.now());
    });
  }

  onDisturbed(): void {
    this.window?.invalidate();
    this.guard(() => this.stir());
  }

  onSignal(signal: NodeJS.Signals): void {
    if (signal === 'SIGTSTP') return this.stopBeating();
    this.impatient ||= this.ending !== undefined;
    this.end({ signal });
  }

  onError(error: unknown): void {
    this.end({ error });
  }

  onExit(): void {
    this.window?.abandon();
    this.tty.close();
  }

  /** Has the terminal until the session ends or is suspended, and then hands it back. */
  private async occupyTerminal(): Promise<void> {
    this.tty.open(this);
    try {
      const window = (this.window = new Window(this.tty, this.looks));
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        this.guard(() => this.beat(window));
      });
      this.input.listen(false);
      await window.leave(this.lastScreen(), () => this.impatient);
    } finally {
      this.tty.close();
    }
  }

  private lastScreen(): string {
    if (!this.ending || !this.options.keepLastScreen) return '';
    // Loaded late, because chalk would slow every start.
    const { transcribe } = require('./output/transcript') as typeof import('./output/transcript');
    return transcribe(this.target.machine.vga, this.looks, this.tty.columns);
  }

  /** Keys in, one frame of the machine, a picture out. */
  private beat(window: Window): void {
    const { input, pacer } = this;
    input.listen(screenFits(window.canvas));
    input.update(performance.now());
    pacer.advance();
    const now = performance.now();
    if (this.finale.isOver(now)) this.end({});
    if (!this.wake) return;

    const isStale = !this.scene.isOn(window.canvas);
    if (window.link.isClear(now) && isStale && !pacer.midFrame) {
      this.scene.draw(window.canvas, now);
      window.show(now);
    }
    if (isStale) this.lastStirAt = now;
    const isQuiet = now - this.lastStirAt > QUIET_MS;
    this.timer = setTimeout(() => this.guard(() => this.beat(window)), pacer.planSleep(isQuiet));
  }

  /** Ends a doze. The machine catches up first, so that a key does not reach it in its past. */
  private stir(): void {
    this.lastStirAt = performance.now();
    if (!this.pacer.dozing || !this.wake || !this.window) return;
    clearTimeout(this.timer);
    this.beat(this.window);
  }

  private get speed(): number {
    const mayRun = this.window && screenFits(this.window.canvas) && !this.finale.isHolding;
    return mayRun ? (this.options.overlay?.speed ?? 1) : 0;
  }

  private takeKey(keystroke: Keystroke): boolean {
    return this.finale.takeKey(performance.now()) || (this.options.overlay?.takeKey?.(keystroke) ?? false);
  }

  private obey(command: Command): void {
    switch (command.type) {
      case 'interrupt':
        return this.end({ signal: 'SIGINT' });
      case 'suspend':
        return this.stopBeating();
      case 'function-key':
        return this.options.overlay?.onFunctionKey(command.number, command.shift);
      case 'receipt':
        return this.window?.link.onReceipt();
    }
  }

  private guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.onError(error);
    }
  }

  /** The first reason stands. */
  private end(ending: Ending): void {
    this.ending ??= ending;
    this.stopBeating();
  }

  private stopBeating(): void {
    clearTimeout(this.timer);
    this.wake?.();
    this.wake = undefined;
  }
}
