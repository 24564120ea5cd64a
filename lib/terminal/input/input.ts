import type { Keystroke } from '../../abi/keymap';
import type { Keyboard } from '../../machine/keyboard';
import { decode } from './decode';
import type { Command, InputEvent } from './events';
import { HeldKeys } from './held-keys';
import { type Steering, TimedKeys } from './timed-keys';
import { type Token, Tokenizer } from './tokenizer';

/** Milliseconds of silence after which an ESC is the Esc key, or a sequence or paste is taken as cut off. */
const PATIENCE = { escape: 200, sequence: 1000, paste: 2000 };

/** A key that comes this long after an ESC was typed after Esc, and not with Alt. */
const FINGER_GAP = 50;

export interface InputOptions {
  steer: Steering;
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
  /** Whether the terminal speaks the kitty keyboard protocol. */
  private reportsReleases = false;
  private listening = true;
  private lastReadAt = 0;
  private lastUpdateAt = 0;
  private pastingUntil = -Infinity;

  constructor(
    keyboard: Keyboard,
    private readonly options: InputOptions,
  ) {
    this.held = new HeldKeys(keyboard);
    this.timed = new TimedKeys(keyboard, options.steer);
  }

  feed(bytes: Uint8Array, now: number): void {
    if (!this.reportsReleases && now - this.lastReadAt >= FINGER_GAP)
      this.tokenizer.endEscapeBefore(bytes[0]);
    this.lastReadAt = now;
    this.tokenizer.feed(bytes);
  }

  /** Does what only the passing of time calls for. */
  update(now: number): void {
    this.timed.releaseExpired(now);
    // Silence counts only up to the last update: after a hiccup of the host, bytes may be waiting to be read.
    const silence = this.lastUpdateAt - this.lastReadAt;
    this.lastUpdateAt = now;
    const { unfinished } = this.tokenizer;
    if (unfinished && silence >= PATIENCE[this.reportsReleases ? 'sequence' : unfinished]) {
      this.tokenizer.giveUp();
    }
  }

  /** While it does not listen, the machine's keys are all up. Commands still get through. */
  listen(listening: boolean): void {
    this.listening = listening;
    if (!listening) this.releaseAll();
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

  private take(event: InputEvent): void {
    switch (event.type) {
      case 'press':
        if (this.options.takeKey(event.keystroke) || !this.listening) return;
        if (this.reportsReleases && event.id) return this.held.press(event.id, event.keystroke);
        return this.timed.press(event.keystroke, this.lastReadAt);
      case 'release':
        return this.held.release(event.id);
      case 'protocol':
        this.reportsReleases = event.reportsReleases;
        return;
      case 'focus-lost':
        return this.releaseAll();
      case 'interrupt':
      case 'suspend':
      case 'function-key':
      case 'receipt':
        return this.options.obey(event);
    }
  }

  private releaseAll(): void {
    this.held.releaseAll();
    this.timed.releaseAll();
  }
}
