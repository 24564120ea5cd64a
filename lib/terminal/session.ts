import type { Keystroke } from '../abi/keymap';
import { Scancode } from '../abi/scancodes';
import type { Target } from '../target/target';
import { screenFits } from './compose';
import { Finale } from './finale';
import type { Command, MouseReport } from './input/events';
import { Input } from './input/input';
import { Pointer } from './input/pointer';
import { Notices } from './notices';
import { detectAppearance } from './output/appearance';
import { Looks } from './output/looks';
import { Pacer } from './pacer';
import { Scene } from './scene';
import type { SessionOptions } from './session-options';
import { ProcessTty, type Tty, type TtyListener } from './tty';
import { Window } from './window';

interface SessionResult {
  /** Ctrl+C counts as SIGINT, and a closed terminal as SIGHUP. */
  signal?: NodeJS.Signals;
}

type Ending = SessionResult | { error: unknown };

/** After this long with no key and no new picture, the machine may doze. */
const QUIET_MS = 500;

const GAME_QUIT_KEYS = [Scancode.Q, Scancode.Escape];
const HINTS = {
  foreignKey: 'Only the letters of a US keyboard work. Use the arrows, or switch your layout.',
  clash: 'This terminal sends one key at a time. Up turns on auto-fire.',
};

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
  private readonly pointer: Pointer;
  private readonly pacer: Pacer;
  private readonly scene: Scene;
  private readonly notices: Notices;
  private readonly finale: Finale;
  private readonly isGame: boolean;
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
    this.looks = new Looks(detectAppearance(tty.env, options.colors, options.glyphs));
    this.isGame = !options.keepLastScreen;
    this.input = new Input(target.machine.keyboard, {
      steer: options.steer,
      isGame: this.isGame,
      term: tty.env.TERM,
      obey: (command) => this.obey(command),
      takeKey: (keystroke) => this.takeKey(keystroke),
    });
    this.pointer = new Pointer(target.machine.mouse);
    this.notices = new Notices(target, options.overlay);
    this.finale = new Finale(target, this.notices, options);
    this.pacer = new Pacer(target, () => this.speed, options.seconds ?? Infinity);
    this.scene = new Scene(target, this.notices, options.overlay, this.isGame);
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
    this.options.speaker?.stop();
    this.window?.abandon();
    this.tty.close();
  }

  /** Has the terminal until the session ends or is suspended, and then hands it back. */
  private async occupyTerminal(): Promise<void> {
    this.tty.open(this);
    try {
      const window = (this.window = new Window(this.tty, this.looks, this.options.maxFps));
      if (this.looks.unicode && !this.options.glyphs) window.measureGlyphs();
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        this.guard(() => this.beat(window));
      });
      this.options.speaker?.stop();
      this.input.listen(false);
      this.pointer.release();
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
    const { speaker } = this.options;
    input.listen(screenFits(window.canvas));
    input.update(performance.now(), window.link.lag);
    pacer.advance();
    const now = performance.now();
    if (this.finale.isOver(now)) this.end({});
    if (!this.wake) return;

    window.reportMouse(this.target.machine.mouse.wanted);
    speaker?.play(this.speed === 1);
    if (speaker?.trouble) this.notices.hint(speaker.trouble);
    const isStale = !this.scene.isOn(window.canvas);
    if (window.link.isClear(now) && isStale && !pacer.midFrame) {
      this.scene.draw(window.canvas, now);
      window.show(now);
    }
    if (isStale || speaker?.isPlaying) this.lastStirAt = now;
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
    if (this.finale.takeKey(performance.now())) return true;
    if (this.window && screenFits(this.window.canvas))
      return this.options.overlay?.takeKey?.(keystroke) ?? false;
    // The game is paused, and cannot see to this itself.
    if (this.isGame && GAME_QUIT_KEYS.includes(keystroke.key)) this.end({});
    return true;
  }

  /** A machine that stands still is not pointed at: a debugger would take that for a change of its history. */
  private point(report: MouseReport): void {
    const isHeard = this.target.machine.mouse.wanted && this.wake && this.speed !== 0;
    if (isHeard) this.pointer.point(this.scene.onScreen(report), report.isDown);
    else this.pointer.release();
  }

  private obey(command: Command): void {
    switch (command.type) {
      case 'interrupt':
        return this.end({ signal: 'SIGINT' });
      case 'suspend':
        return this.tty.canStop ? this.stopBeating() : undefined;
      case 'repaint':
        return this.window?.invalidate();
      case 'mouse':
        return this.point(command);
      case 'focus-lost':
        return this.pointer.release();
      case 'measure':
        return this.window?.onMeasure(command.cells);
      case 'foreign-key':
        return this.notices.hint(HINTS.foreignKey);
      case 'keys-clash':
        return this.notices.hint(
          this.target.machine.mouse.wanted ? `${HINTS.clash} Or use the mouse.` : HINTS.clash,
        );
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
