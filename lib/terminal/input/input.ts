import type { Keystroke } from '../../abi/keymap';
import { Steering } from '../../abi/steering';
import type { Keyboard } from '../../machine/keyboard';
import { decode } from './decode';
import type { Command, InputEvent } from './events';
import { Fingers } from './fingers';
import { HeldKeys } from './held-keys';
import { TimedKeys, type TimingOptions } from './timed-keys';
import { type Token, Tokenizer } from './tokenizer';

/** Milliseconds of silence after which an ESC is the Esc key, or a sequence or paste is taken as cut off. */
const PATIENCE = { escape: 500, sequence: 1000, paste: 2000 };

/** A key that comes this long after an ESC was typed after Esc, and not with Alt. */
const FINGER_GAP = 50;

/** A terminal that promised releases, and has sent none this long after the first press, is not believed. */
const RELEASE_OVERDUE = 2000;

const RECEIPT = '\x1b[0n';

export interface InputOptions extends TimingOptions {
  term?: string;
  obey(command: Command): void;
  /** Is offered each press first. If it returns true, the machine does not get it. */
  takeKey(keystroke: Keystroke): boolean;
}

/** Turns the terminal's bytes into key presses on the machine's keyboard, and commands for the session. */
export class Input {
  private readonly tokenizer = new Tokenizer((token) => this.takeToken(token));
  private readonly held: HeldKeys;
  private readonly timed: TimedKeys;
  /** The terminal says that it speaks the kitty keyboard protocol. Some that say so send no releases. */
  private promisesReleases = false;
  private releaseHasCome = false;
  private firstPressAt = Infinity;
  private steeringTold = Steering.Exact;
  private listening = true;
  private lastReadAt = 0;
  private lastUpdateAt = 0;
  private pastingUntil = -Infinity;

  constructor(
    private readonly keyboard: Keyboard,
    private readonly options: InputOptions,
  ) {
    const fingers = new Fingers(keyboard);
    this.held = new HeldKeys(fingers);
    this.timed = new TimedKeys(fingers, options, () => options.obey({ type: 'keys-clash' }));
  }

  /** What to tell a program that asks. Here a promise counts, or no title could advise before the first key. */
  private get steering(): Steering {
    const isOverdue = !this.releaseHasCome && this.lastUpdateAt - this.firstPressAt > RELEASE_OVERDUE;
    if (this.promisesReleases && !isOverdue) return Steering.Exact;
    return this.options.steer === 'latch' ? Steering.Latch : Steering.Hold;
  }

  private get reportsReleases(): boolean {
    return this.promisesReleases && this.releaseHasCome;
  }

  /** Receipts are taken out first. tmux sends its own, even between the bytes of a key that are slow to reach it. */
  feed(bytes: Uint8Array, now: number): void {
    for (const [i, piece] of Buffer.from(bytes).toString('latin1').split(RECEIPT).entries()) {
      if (i > 0) this.options.obey({ type: 'receipt' });
      if (piece !== '') this.tokenize(Buffer.from(piece, 'latin1'), now);
    }
  }

  /** Does what only the passing of time calls for. A link that lags by `lag` may split a key by that much more. */
  update(now: number, lag = 0): void {
    this.timed.releaseExpired(now);
    // Silence counts only up to the last update: after a hiccup of the host, bytes may be waiting to be read.
    const silence = this.lastUpdateAt - this.lastReadAt;
    this.lastUpdateAt = now;
    if (this.steering !== this.steeringTold) this.keyboard.setSteering((this.steeringTold = this.steering));
    const { unfinished } = this.tokenizer;
    if (unfinished && silence >= PATIENCE[this.reportsReleases ? 'sequence' : unfinished] + lag) {
      this.tokenizer.giveUp();
    }
  }

  /** While it does not listen, the machine's keys are all up. Commands still get through. */
  listen(listening: boolean): void {
    this.listening = listening;
    if (!listening) this.releaseAll();
  }

  private tokenize(bytes: Uint8Array, now: number): void {
    if (!this.reportsReleases && now - this.lastReadAt >= FINGER_GAP)
      this.tokenizer.endEscapeBefore(bytes[0]);
    this.lastReadAt = now;
    this.tokenizer.feed(bytes);
  }

  private takeToken(token: Token): void {
    const event = decode(token, this.options.term);
    if (event?.type === 'paste-end') this.pastingUntil = -Infinity;
    else if (event?.type === 'paste-start') this.pastingUntil = this.lastReadAt + PATIENCE.paste;
    else if (this.lastReadAt < this.pastingUntil) this.takePasted(event);
    else if (event) this.take(event);
  }

  /** Pasted text is dropped. If its end never comes, pressing Ctrl+C over and over must not prolong it. */
  private takePasted(event: InputEvent | undefined): void {
    if (event?.type === 'receipt' || event?.type === 'release') this.take(event);
    else if (event?.type !== 'interrupt') this.pastingUntil = this.lastReadAt + PATIENCE.paste;
  }

  private take(event: Exclude<InputEvent, { type: 'paste-start' | 'paste-end' }>): void {
    switch (event.type) {
      case 'press':
        this.firstPressAt = Math.min(this.firstPressAt, this.lastReadAt);
        if (this.options.takeKey(event.keystroke) || !this.listening) return;
        if (this.reportsReleases && event.id) return this.held.press(event.id, event.keystroke);
        return this.timed.press(event.keystroke, this.lastReadAt, event.id);
      case 'release':
        this.releaseHasCome = true;
        if (this.promisesReleases) this.timed.handOver((id, key) => this.held.adopt(id, key));
        return this.held.release(event.id);
      case 'protocol':
        this.promisesReleases = event.reportsReleases;
        return;
      case 'focus-lost':
        this.releaseAll();
        return this.options.obey(event);
      default:
        return this.options.obey(event);
    }
  }

  private releaseAll(): void {
    this.held.releaseAll();
    this.timed.releaseAll();
  }
}
