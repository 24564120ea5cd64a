import { CP437 } from '../../abi/cp437';
import { Color } from '../../abi/screen';
import { KeyboardMode } from '../../abi/syscalls';
import type { KeyboardDriver } from '../../kernel/drivers/keyboard';
import { faint, hexDigits, label, type Line, type Span, span, value } from '../text';
import type { Panel } from './panel';

const SLOT_WIDTH = 3;

/** The slots around the head. Keys that were read stay faintly visible until the ring comes round again. */
export const keyboardPanel: Panel = {
  title: 'Keyboard buffer',
  rows: () => ({ least: 3, most: 3 }),
  lines(width, _rows, { kernel: { keyboard } }) {
    const { head, tail, count, capacity } = keyboard.buffer;
    const shown = Math.min(capacity, Math.floor(width / SLOT_WIDTH));
    const hasWrapped = keyboard.buffer.slots[capacity - 1] !== undefined;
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

function showSlot({ buffer, mode }: KeyboardDriver, slot: number): Span {
  const key = buffer.slots[slot];
  if (key === undefined) return faint('··'.padEnd(SLOT_WIDTH));
  const isPlain = mode === KeyboardMode.Characters && key.character > 0x20;
  const code = mode === KeyboardMode.Characters ? key.character : key.scancode;
  const text = (isPlain ? CP437[code] : hexDigits(code, 2)).padEnd(SLOT_WIDTH);
  const isWaiting = (slot - buffer.tail + buffer.capacity) % buffer.capacity < buffer.count;
  return isWaiting ? span(text, Color.Yellow) : faint(text);
}
