/* The circular buffer. Only `read` can show it, so these cases ask as little of `read` as they can. */
import { keystrokeNamed } from '../../abi/key-names';
import type { Machine } from '../../machine/machine';
import type { Case, Milestone } from '../case';
import { demand } from '../verdict';
import type { Puppet } from '../puppet';
import type { Trial } from '../trial';
import { BLANK, quoted, type } from './steps';

/** The buffer's size is free. It is taken to hold this many keys, */
const SMALLEST_BUFFER = 3;
/** usually fewer than this many, */
const USUAL_BUFFER = 1100;
/** and surely fewer than this many. */
const LARGEST_BUFFER = 20_000;

/** Letters in no order, so that no stretch of them can be mistaken for another. */
function letters(count: number): string {
  let seed = 1;
  return Array.from({ length: count }, () => {
    seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
    return String.fromCharCode(97 + ((seed >>> 16) % 26));
  }).join('');
}

/** Reads keys that are waiting, so no `read` has to block. It goes by the bytes, and not by the result. */
function take(process: Puppet, count: number): string {
  let keys = '';
  for (let tries = 0; tries < count && keys.length < count; tries++) {
    const wanted = count - keys.length;
    process.putText(process.page(0), BLANK.repeat(wanted));
    const read = process.begin('read', process.page(0), wanted);
    if (!read.hasReturned()) break;
    read.result();
    keys += process.textAt(process.page(0), wanted).replace(new RegExp(`[${BLANK}\\0]+$`), '');
  }
  return keys;
}

function isInMemory({ target }: Trial, text: string): boolean {
  const { buffer, byteOffset, length } = target.machine.memory.bytes;
  return Buffer.from(buffer, byteOffset, length).includes(text);
}

/** One key is always left waiting, because a buffer that starts afresh when it is empty need not wrap. */
function goRound(process: Puppet, trial: Trial): void {
  const keys = letters(LARGEST_BUFFER + SMALLEST_BUFFER);
  type(trial, process, keys[0]);
  for (let read = 0, goal = USUAL_BUFFER; ; goal = Math.min(4 * goal, LARGEST_BUFFER)) {
    while (read < goal) {
      const count = 1 + (keys.charCodeAt(read) % (SMALLEST_BUFFER - 1));
      type(trial, process, keys.slice(read + 1, read + 1 + count));
      const [got, typed] = [take(process, count), keys.slice(read, read + count)];
      demand(got === typed, `${quoted(typed)} after the first ${read} keys`, `read gave ${quoted(got)}`);
      read += count;
    }
    if (!isInMemory(trial, keys.slice(0, read))) return;
    demand(
      goal < LARGEST_BUFFER,
      'new keys to take the place of old ones',
      `all ${read} lie in a row in memory`,
    );
  }
}

/** Whether a full buffer can have kept these: the oldest keys, the newest, some of each, or one stretch. */
function couldBeKept(kept: string, typed: string): boolean {
  let oldest = 0;
  while (oldest < kept.length && kept[oldest] === typed[oldest]) oldest++;
  return kept.length <= typed.length && (typed.includes(kept) || typed.endsWith(kept.slice(oldest)));
}

/** Reads key by key. If `read` then sleeps, one more key wakes it. */
function drain(process: Puppet, trial: Trial, most: number): string {
  let keys = '';
  while (keys.length <= most) {
    process.putText(process.page(0), BLANK);
    const read = process.begin('read', process.page(0), 1);
    const sleeps = !read.hasReturned();
    if (sleeps) trial.tap('j');
    const [count, key] = [read.result(), process.textAt(process.page(0), 1)];
    if (sleeps || count <= 0 || key === BLANK) break;
    keys += key;
  }
  return keys;
}

/** Whether the keys have come to lie side by side in memory, as characters or as scancodes, off the screen. */
function haveBeenStored(keys: string, before: Uint8Array, { memory, vga }: Machine): boolean {
  const codings = [
    [...keys].map((key) => key.charCodeAt(0)),
    [...keys].map((key) => keystrokeNamed(key).key),
  ];
  const startsAt = (at: number): boolean =>
    codings.some((codes) =>
      [1, 2, 4, 8].some((size) => codes.every((code, i) => (memory.bytes[at + i * size] & 0x7f) === code)),
    );
  const isOnScreen = (at: number): boolean =>
    at >= vga.cells.byteOffset && at < vga.cells.byteOffset + vga.cells.byteLength;
  return before.some((byte, at) => byte !== memory.bytes[at] && !isOnScreen(at) && startsAt(at));
}

const CASES: Case[] = [
  {
    name: 'keys-stored',
    rule: 'The keyboard interrupt stores the keys.',
    calls: ['read'],
    restsOn: ['gettime'],
    run(process, trial) {
      const { machine } = trial.target;
      const before = machine.memory.bytes.slice();
      type(trial, process, 'jqx');
      // If they are there and `read` gives nothing, the fault is that of `read`.
      const areKept =
        /[jqx]/.test(trial.mayCrash(() => take(process, 1)) ?? '') || haveBeenStored('jqx', before, machine);
      demand(areKept, 'the keys in a buffer', 'read gave none of them, and they are nowhere in memory');
    },
  },
  {
    name: 'keys-kept',
    rule: 'The keyboard interrupt keeps each key once, in order, until it is read.',
    calls: ['read'],
    restsOn: ['read-key'],
    run(process, trial) {
      type(trial, process, 'jkl');
      const keys = take(process, 3);
      demand(keys === 'jkl', 'the keys "jkl"', `read gave ${quoted(keys)}`);
    },
  },
  {
    name: 'keys-wrap',
    rule: 'The buffer is circular: the room of keys that have been read is used again.',
    calls: ['read'],
    restsOn: ['keys-kept', 'read-max'],
    run(process, trial) {
      const summary = `you type over ${USUAL_BUFFER} keys, and the process reads them one or two at a time`;
      trial.inShort(summary, () => goRound(process, trial));
    },
  },
  {
    name: 'keys-full',
    rule: 'A full buffer may drop old keys or new ones. It neither makes keys up nor mixes them, and it works on.',
    calls: ['read'],
    // It reads once more than there are keys.
    restsOn: ['keys-kept', 'read-max', 'read-none', 'read-waits'],
    run(process, trial) {
      const typed = letters(USUAL_BUFFER);
      trial.inShort(`you type ${typed.length} keys: ${quoted(typed)}`, () => type(trial, process, typed));
      const kept = trial.inShort('the process reads until none is left', () =>
        drain(process, trial, typed.length),
      );
      const happened = `read gave ${kept.length} keys that were not typed like that: ${quoted(kept)}`;
      demand(couldBeKept(kept, typed), 'the oldest keys or the newest, in order', happened);
      trial.advise(kept !== '', 'When the buffer overflows, all of its keys are lost.');
      type(trial, process, 'jk');
      const keys = take(process, 2);
      demand(keys === 'jk', 'the keys "jk"', `read gave ${quoted(keys)}`);
    },
  },
];

export const KEYBOARD: Milestone = {
  title: 'Keys go into a circular buffer',
  points: 1,
  calls: ['read'],
  cases: CASES,
};
