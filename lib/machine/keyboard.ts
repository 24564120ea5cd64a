import { isArrow, type Keystroke } from '../abi/keymap';
import { Scancode, SCANCODE_EXTENDED, SCANCODE_RELEASE } from '../abi/scancodes';
import { Steering } from '../abi/steering';
import { type InterruptController, Irq } from './interrupt-controller';
import { Outside } from './outside';
import { Queue } from './queue';

/** The keyboard and its controller: keys become set-1 scancodes, with one interrupt for each byte. */
export class Keyboard {
  /** How the host times the releases. */
  steering = Steering.Exact;
  private readonly output = new Queue<number>();

  constructor(
    private readonly interrupts: InterruptController,
    private readonly outside = new Outside(),
  ) {}

  setSteering(steering: Steering): void {
    if (steering !== this.steering) this.outside.feed(() => (this.steering = steering));
  }

  /** Pressing a key that is down already is how a keyboard repeats it. */
  press(key: Scancode): void {
    this.send(key, 0);
  }

  release(key: Scancode): void {
    this.send(key, SCANCODE_RELEASE);
  }

  /** Presses the key, with Shift down around it if the keystroke needs that. */
  strike({ key, shift }: Keystroke): void {
    if (shift) this.press(Scancode.LeftShift);
    this.press(key);
    if (shift) this.release(Scancode.LeftShift);
  }

  tap(keystroke: Keystroke): void {
    this.strike(keystroke);
    this.release(keystroke.key);
  }

  get hasData(): boolean {
    return !this.output.isEmpty;
  }

  /** Port 0x60: the byte that the oldest unanswered interrupt was raised for. */
  readData(): number {
    return this.output.take() ?? 0;
  }

  private send(key: Scancode, releaseBit: number): void {
    const bytes = isArrow(key) ? [SCANCODE_EXTENDED, key | releaseBit] : [key | releaseBit];
    this.outside.feed(() => {
      for (const byte of bytes) {
        this.output.add(byte);
        this.interrupts.raise(Irq.Keyboard);
      }
    });
  }
}
