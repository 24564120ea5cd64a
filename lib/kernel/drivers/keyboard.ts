import { characterForKey, isArrow } from '../../abi/keymap';
import { Scancode, SCANCODE_EXTENDED, SCANCODE_RELEASE } from '../../abi/scancodes';
import { KeyboardMode } from '../../abi/syscalls';
import type { Journal } from '../../target/journal';
import { CircularBuffer } from '../support/circular-buffer';

const BUFFER_SIZE = 256;

/** A byte from the keyboard, and the character that it typed, or 0. */
export interface Key {
  scancode: number;
  character: number;
}

/** Keeps keys from their interrupt until a process reads them. */
export class KeyboardDriver {
  readonly buffer = new CircularBuffer<Key>(BUFFER_SIZE);
  mode = KeyboardMode.Characters;
  dropped = 0;
  private readonly shiftsDown = new Set<Scancode>();

  constructor(private readonly journal: Journal) {}

  /** The interrupt handler's part. */
  receive(scancode: number): void {
    // The prefix is stored together with its arrow, so that a full buffer never parts them.
    if (scancode === SCANCODE_EXTENDED) return;
    const key = scancode & ~SCANCODE_RELEASE;
    const pressed = key === scancode;
    if (key === Scancode.LeftShift || key === Scancode.RightShift) {
      if (pressed) this.shiftsDown.add(key);
      else this.shiftsDown.delete(key);
    }
    const character = pressed ? characterForKey(key, this.shiftsDown.size > 0) : 0;
    this.store({ scancode, character });
  }

  /** What `read` would give: up to `limit` bytes, oldest first. */
  peek(limit: number): Uint8Array {
    const field = this.mode === KeyboardMode.Scancodes ? 'scancode' : 'character';
    return Uint8Array.from(this.buffer.peek(limit), (key) => key[field]);
  }

  /** Keys that are waiting are not lost, but given in the new form: a character becomes a press and a release. */
  setMode(mode: KeyboardMode): void {
    if (mode === this.mode) return;
    const waiting = this.buffer.peek();
    this.buffer.discard(waiting.length);
    this.mode = mode;
    for (const key of waiting) {
      this.store(key);
      this.store({ scancode: key.scancode | SCANCODE_RELEASE, character: 0 });
    }
  }

  private store(key: Key): void {
    const entries = this.entriesFor(key);
    if (entries.length === 0) return;
    const slot = entries.length <= this.buffer.room ? this.buffer.head : null;
    if (slot === null) this.dropped += entries.length;
    else for (const entry of entries) this.buffer.put(entry);
    this.journal.note({ event: 'key', ...key, slot });
  }

  private entriesFor(key: Key): Key[] {
    if (this.mode === KeyboardMode.Characters) return key.character === 0 ? [] : [key];
    const prefix = { scancode: SCANCODE_EXTENDED, character: 0 };
    return isArrow(key.scancode & ~SCANCODE_RELEASE) ? [prefix, key] : [key];
  }
}
