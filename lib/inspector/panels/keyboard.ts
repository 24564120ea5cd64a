import { CP437 } from '../../abi/cp437';
import { Color } from '../../abi/screen';
import type { KeyboardView } from '../../target/target';
import { faint, hexDigits, label, type Line, type Span, span, value } from '../text';
import { exactly, type Panel } from './panel';

const SLOT_WIDTH = 3;

/** The slots around the head. Keys that were read stay visible until the ring comes round again. */
export const keyboardPanel: Panel = {
  title: () => 'Keyboard buffer',
  rows: (_width, { internals }) => exactly(internals ? 3 : 0),
  lines(width, _rows, { internals }) {
    if (!internals) return [];
    const { keyboard } = internals;
    const { head, tail, count } = keyboard;
    const capacity = keyboard.slots.length;
    const shown = Math.min(capacity, Math.floor(width / SLOT_WIDTH));
    const hasWrapped = keyboard.slots[capacity - 1] !== undefined;
    const first = Math.max(head + 2 - shown, hasWrapped ? -capacity : 0);
    const slots = Array.from({ length: shown }, (_, i) => (first + i + capacity) % capacity);
    const marks = slots.map((slot) =>
      `${slot === tail ? 'T' : ''}${slot === head ? 'H' : ''}`.padEnd(SLOT_WIDTH),
    );
    const summary: Line = [label('Head '), value(head), label('  Tail '), value(tail), label('  keys ')];
    return [
      [...summary, value(count), label(`/${capacity}`)],
      slots.map((slot) => showSlot(keyboard, slot)),
      [value(marks.join(''))],
    ];
  },
};

function showSlot({ slots, tail, count, givesScancodes }: KeyboardView, slot: number): Span {
  const key = slots[slot];
  if (key === undefined) return faint('··'.padEnd(SLOT_WIDTH));
  const isPlain = !givesScancodes && key.character > 0x20;
  const code = givesScancodes ? key.scancode : key.character;
  const text = (isPlain ? CP437[code] : hexDigits(code, 2)).padEnd(SLOT_WIDTH);
  const isWaiting = (slot - tail + slots.length) % slots.length < count;
  return isWaiting ? span(text, Color.Black, Color.Yellow) : label(text);
}
