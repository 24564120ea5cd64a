import { characterForKey } from '../../lib/abi/keymap';
import { Scancode, SCANCODE_EXTENDED, SCANCODE_RELEASE } from '../../lib/abi/scancodes';
import { InterruptController } from '../../lib/machine/interrupt-controller';
import { Keyboard } from '../../lib/machine/keyboard';
import type { Command } from '../../lib/terminal/input/events';
import { Input, type InputOptions } from '../../lib/terminal/input/input';

/** A terminal's answer that it has the kitty keyboard protocol switched on, and a release to prove it. */
export const KITTY_REPLY = '\x1b[?15u\x1b[13;1:3u';

/** Sends bytes to an `Input` on a clock of its own, and notes what comes out of the machine's keyboard. */
export class Typist {
  now = 0;
  /** `+Left` for a make code, `-Left` for a break code. */
  readonly scancodes: string[] = [];
  readonly commands: Command[] = [];
  readonly down = new Set<string>();
  /** What `read` would give in character mode. */
  text = '';
  readonly input: Input;
  private readonly interrupts = new InterruptController();
  readonly keyboard = new Keyboard(this.interrupts);

  constructor(steer: InputOptions['steer'] = 'hold', options: Partial<InputOptions> = {}) {
    this.input = new Input(this.keyboard, {
      steer,
      isGame: false,
      obey: (command) => this.commands.push(command),
      takeKey: () => false,
      ...options,
    });
  }

  /** A string is sent as Latin-1, so that it can hold any bytes. */
  send(bytes: string | Uint8Array): this {
    this.input.feed(typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : bytes, this.now);
    return this.readKeyboard();
  }

  wait(milliseconds: number): this {
    for (let i = 0; i < milliseconds; i++) this.input.update(++this.now);
    return this.readKeyboard();
  }

  /** Holds a key as xterm tells of it, and stops at the moment of the last repeat. */
  hold(bytes: string, repeats: number, interval = 40): this {
    this.send(bytes).wait(660).send(bytes);
    for (let i = 1; i < repeats; i++) this.wait(interval).send(bytes);
    return this;
  }

  /** How many more milliseconds the key stays down, up to five seconds. */
  timeUntilUp(key: string): number {
    const start = this.now;
    while (this.down.has(key) && this.now - start < 5000) this.wait(1);
    return this.now - start;
  }

  private readKeyboard(): this {
    while (this.interrupts.take() !== undefined) {
      const byte = this.keyboard.readData();
      if (byte === SCANCODE_EXTENDED) continue;
      const key = byte & ~SCANCODE_RELEASE;
      this.scancodes.push((key === byte ? '+' : '-') + Scancode[key]);
      if (key === byte) this.down.add(Scancode[key]);
      else this.down.delete(Scancode[key]);
      const character = key === byte ? characterForKey(key, this.down.has('LeftShift')) : 0;
      if (character) this.text += String.fromCharCode(character);
    }
    return this;
  }
}
