import fc from 'fast-check';
import { bootKernel } from '../../lib/kernel/boot';
import { readProgram } from '../../lib/kernel/loader/program';
import { LoadError } from '../../lib/elf/load-error';
import { code, data, EXIT, makeElf, R, W, X } from '../support/elf';
import { checkInvariants } from '../support/invariants';
import { rounds } from '../support/rounds';

const PAGE = 4096;
const GOOD = makeElf([code(EXIT), data(16, 0x108000, [1, 2, 3])], {
  symbols: [{ name: 'main', address: 0x100000, size: 7 }],
});

const patched = (offset, ...bytes) => Uint8Array.from(GOOD, (byte, i) => bytes[i - offset] ?? byte);

/** The address space as runs of pages, such as "100-100 r", and the first ESP. */
function describeSpace(elf) {
  const kernel = bootKernel(elf);
  const runs = [];
  kernel.processes.find(1).space.forEachPage((page, entry) => {
    const rights = entry & 2 ? 'rw' : 'r';
    if (runs.at(-1)?.last === page - 1 && runs.at(-1).rights === rights) runs.at(-1).last++;
    else runs.push({ first: page, last: page, rights });
  });
  const ranges = runs.map(
    ({ first, last, rights }) => `${first.toString(16)}-${last.toString(16)} ${rights}`,
  );
  return `${ranges.join(', ')}; esp ${kernel.machine.cpu.registers[4].toString(16)}`;
}

test.each([
  ["the course's layout", [code(EXIT), data(16)], '100-100 r, 108-11b rw; esp 11bff0'],
  ['no data at all', [code(EXIT)], '100-100 r, 108-11b rw; esp 11bff0'],
  ['read-only data alone', [code(EXIT), { ...data(16), flags: R }], '100-100 r, 108-11b rw; esp 11bff0'],
  ['data before code', [data(16, 0x100000), code(EXIT, 0x114000)], '100-113 rw, 114-114 r; esp 113ff0'],
  ['a base of 0x800000', [code(EXIT, 0x800000), data(16, 0x808000)], '800-800 r, 808-81b rw; esp 81bff0'],
  ['data that leaves one page of stack', [code(EXIT), data(19 * PAGE)], '100-100 r, 108-11b rw; esp 11bff0'],
  ['data that leaves less', [code(EXIT), data(19 * PAGE + 1)], '100-100 r, 108-11f rw; esp 11fff0'],
  [
    'two data segments',
    [code(EXIT), data(16), data(30 * PAGE, 0x109000)],
    '100-100 r, 108-12a rw; esp 12aff0',
  ],
  [
    'data before code that leaves no stack',
    [data(20 * PAGE, 0x100000), code(EXIT, 0x114000)],
    '100-113 rw, 114-114 r, 115-118 rw; esp 118ff0',
  ],
  [
    'code and data that ld has joined',
    [{ ...code(EXIT), size: 0x8100, flags: R | W | X }],
    '100-107 r, 108-11b rw; esp 11bff0',
  ],
  ['data on the last page of code', [code(EXIT), data(16, 0x100800)], '100-113 rw; esp 113ff0'],
])('lays out %s', (_, segments, expected) => {
  expect(describeSpace(makeElf(segments))).toBe(expected);
});

test("passes over a segment below the code that holds only the file's headers", () => {
  const file = makeElf([{ ...data(0xd4, 0xff000), flags: R }, code(EXIT), data(16)]);
  const offsetField = 52 + 4;
  expect(() => bootKernel(file)).toThrow("in the kernel's memory");
  expect(describeSpace(file.fill(0, offsetField, offsetField + 4))).toBe('100-100 r, 108-11b rw; esp 11bff0');
});

test('memory holds the file, and zeros beyond it', () => {
  const kernel = bootKernel(makeElf([code(EXIT), data(16, 0x108ffe, [1, 2, 3])]));
  const pageAt = (page) => {
    const start = kernel.processes.find(1).space.entry(page) & ~0xfff;
    return [...kernel.machine.memory.bytes.subarray(start, start + PAGE)];
  };
  expect([...pageAt(0x108), ...pageAt(0x109)]).toEqual([
    ...Array(PAGE - 2).fill(0),
    1,
    2,
    3,
    ...Array(PAGE - 1).fill(0),
  ]);
});

test.each([
  ['an empty file', new Uint8Array(), /is empty/],
  ['text', Buffer.from('int main() {}'), /not an ELF file; pass the file `user`/],
  ['zeos.bin', Uint8Array.from([...Array(510).fill(0x90), 0x55, 0xaa, 0]), /boot disk image.*`user`/],
  ['a 64-bit file', patched(4, 2), /64-bit.*-m32/],
  ['a big-endian file', patched(5, 2), /another processor/],
  ['an ARM file', makeElf([code(EXIT)], { machine: 40 }), /another processor/],
  ['an object file', makeElf([], { type: 1 }), /object file.*`user`/],
  ['a core dump', makeElf([code(EXIT)], { type: 4 }), /not a program/],
  ['a position-independent program', makeElf([code(EXIT)], { type: 3 }), /dynamically linked/],
  ['a dynamic program', makeElf([code(EXIT), { ...data(0), kind: 3 }]), /dynamically linked/],
  ['the system image', makeElf([code(EXIT, 0x10000)]), /0x10000, in the kernel's memory.*`system`.*`user`/],
  ['segments that overlap', makeElf([code(EXIT), data(16, 0x100004)]), /overlap, at 0x100000 and 0x100004/],
  ['a segment beyond user space', makeElf([code(EXIT), data(16, 0x80000000)]), /beyond user space/],
  ['a segment that wraps round', makeElf([code(EXIT), data(0xffffffff)]), /beyond user space/],
  ['a stack beyond user space', makeElf([code(EXIT), data(16, 0x7ffff000)]), /its stack reaches beyond/],
  [
    'too much data',
    makeElf([code(EXIT), data(1 << 22)]),
    /needs 1042 frames.* there are 768; raise --frames/,
  ],
  ['a gigabyte of data', makeElf([code(EXIT), data(1 << 30)]), /does not fit in memory/],
  [
    'an entry point outside the code',
    makeElf([code(EXIT), data(16)], { entry: 0x108000 }),
    /no code at its entry point/,
  ],
  ['more bytes than room', makeElf([{ ...code(EXIT), size: 1 }]), /damaged/],
])('refuses %s', (_, file, message) => {
  expect(() => bootKernel(file)).toThrow(LoadError);
  expect(() => bootKernel(file)).toThrow(message);
});

test('refuses a file that is cut off anywhere', () => {
  for (let length = 1; length < GOOD.length; length++) {
    expect(() => readProgram(GOOD.subarray(0, length), 1024)).toThrow(/is cut off/);
  }
});

test('a damaged file is refused in one line, or runs and breaks no invariant', () => {
  const damage = fc.tuple(
    fc.nat(GOOD.length - 1),
    fc.oneof(fc.constantFrom(0, 1, 0x10, 0x7f, 0x80, 0xff), fc.nat(255)),
  );
  const outcomes = new Set();
  const property = fc.property(fc.array(damage, { minLength: 1, maxLength: 5 }), (damages) => {
    const file = GOOD.slice();
    for (const [offset, byte] of damages) file[offset] = byte;
    try {
      const kernel = bootKernel(file, { frames: 64, mips: 0.001 });
      kernel.program.debugInfo.functionAt(0x100000);
      kernel.runUntil(1);
      checkInvariants(kernel);
      outcomes.add(kernel.journal.deaths.length > 0 ? 'killed' : 'ran');
    } catch (error) {
      if (!(error instanceof LoadError) || error.message.includes('\n')) throw error;
      outcomes.add('refused');
    }
  });
  fc.assert(property, { seed: 32, numRuns: rounds(60) });
  expect([...outcomes].sort()).toEqual(['killed', 'ran', 'refused']);
});
