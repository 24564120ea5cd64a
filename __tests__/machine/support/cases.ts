/*
 * The states that every instruction form is tried in. For each pair of edge values a and b:
 *
 *   eax, (%esi)   a          ecx, (%edi)   b          edx, ebx   other edge values          flags   random
 *
 * For x87 forms, (%esi) and (%edi) are doubles. The pointers and the stack are in an area that lies across
 * two pages, and in most cases one of them points at the very boundary.
 */
import { STATUS_FLAGS, FIXED_FLAGS } from '../../../lib/machine/cpu/flags';
import { DATA } from './bare-machine';
import { Random } from './random';

export const AREA_SIZE = 256;
export const AREA = DATA + 0x1000 - AREA_SIZE / 2;

export interface Case {
  /** Indexed by `Register`. */
  registers: number[];
  eflags: number;
  area: Buffer;
}

// prettier-ignore
const INTEGERS = [
  0, 1, -1, 9, 0x10, 0x1f, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff0021, 0x7fffffff, 0x80000000, 0x1234569a, 0xfedcba08,
];
// prettier-ignore
const DOUBLES = [
  0, -0, 1, -1, 0.1, 0.5, 2.5, -3.5, -0.75, 32767.5, -2147483648.5, 4294967297, 2 ** 63, 1e-40, -Infinity, NaN,
];
/** Offsets in the area for esi, edi and esp. */
const PLACEMENTS = [
  [32, 64, 112],
  [32, 64, 200],
  [127, 64, 200],
  [32, 125, 200],
  [32, 64, 130],
  [32, 64, 126],
];

function casesOf(writeOperand: (area: Buffer, offset: number, index: number) => void): Case[] {
  const random = new Random(1);
  return INTEGERS.flatMap((a, i) =>
    INTEGERS.map((b, j) => {
      const [esi, edi, esp] = random.pick(PLACEMENTS);
      const area = Buffer.from(random.bytes(AREA_SIZE));
      writeOperand(area, esi, i);
      writeOperand(area, edi, j);
      const pointers = [esp, esp + 8, esi, edi].map((offset) => AREA + offset);
      const registers = [a, b, random.pick(INTEGERS), random.pick(INTEGERS), ...pointers];
      return { registers, eflags: (random.word() & STATUS_FLAGS) | FIXED_FLAGS, area };
    }),
  );
}

export const CASES = {
  integers: casesOf((area, offset, index) => area.writeInt32LE(INTEGERS[index] | 0, offset)),
  doubles: casesOf((area, offset, index) => {
    if (Number.isNaN(DOUBLES[index])) area.writeBigUInt64LE(0x7ff8n << 48n, offset);
    else area.writeDoubleLE(DOUBLES[index], offset);
  }),
};

/** What the quick tests keep of anything that there is one of for each case. */
export function quickShare<T>(items: T[]) {
  return items.filter((_, i) => i % 7 === 0);
}
