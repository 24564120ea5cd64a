/* ELF files with named sections, and DWARF to put in them, byte by byte. */
import { code, makeElf, word } from '../support/elf';

export const text = (string) => [...Buffer.from(string), 0];
const withLength = (bytes) => [...word(bytes.length), ...bytes];

/** One segment of code, which is also the section `.text`. `sections` are more, by name. */
export function linkElf(address, bytes, symbols, sections = {}) {
  const plain = Buffer.from(makeElf([code(bytes, address)], { symbols }));
  const oldHeaders = plain.subarray(plain.readUInt32LE(32));
  const all = Object.entries({ '.text': [...bytes], ...sections, '.shstrtab': [] });
  const names = [0, ...all.flatMap(([name]) => text(name))];
  all[all.length - 1][1] = names;
  let [offset, nameAt] = [plain.length, 1];
  const headers = all.flatMap(([name, contents], i) => {
    const fields = [nameAt, 1, i === 0 ? 6 : 0, i === 0 ? address : 0, offset, contents.length, 0, 0, 1, 0];
    nameAt += name.length + 1;
    offset += contents.length;
    return fields.flatMap(word);
  });
  const parts = [plain, ...all.map(([, contents]) => contents), oldHeaders, headers];
  const file = Buffer.concat(parts.map((part) => Buffer.from(part)));
  file.writeUInt32LE(offset, 32);
  file.writeUInt16LE(2 + all.length, 48);
  file.writeUInt16LE(1 + all.length, 50);
  return file;
}

/** The instructions of a line program, for numbers that fit in a byte. */
export const line = {
  at: (address) => [0, 5, 2, ...word(address)],
  row: (bytes, lines) => [13 + 14 * bytes + lines + 5],
  skipLines: (lines) => [3, lines & 0x7f],
  file: (number) => [4, number],
  toggleStatement: [6],
  endPrologue: [10],
  end: (bytes) => [2, bytes, 0, 1, 1],
};

/** A unit of `.debug_line`, in which file 1 is `main` and file 2 is include/list.h. */
export function lineUnit(version, main, program) {
  const opcodes = [1, 0xfb, 14, 13, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];
  const files =
    version === 5
      ? [
          1,
          1,
          8,
          2,
          text('/work'),
          text('include'),
          2,
          1,
          8,
          2,
          0x0b,
          3,
          text(main),
          0,
          text(main),
          0,
          text('list.h'),
          1,
        ]
      : [text('include'), 0, text(main), 0, 0, 0, text('list.h'), 1, 0, 0, 0];
  const header = [1, ...(version >= 4 ? [1] : []), ...opcodes, ...files.flat()];
  return withLength([version, 0, ...(version === 5 ? [4, 0] : []), ...withLength(header), ...program.flat()]);
}

/** `.debug_info` and `.debug_abbrev` for these structures' sizes, and these functions' numbers of parameters. */
export function declare(sizes, functions, version = 5) {
  const abbreviations = [
    [1, 0x11, 1, 0x25, 0x08, 0, 0],
    [2, 0x13, 0, 0x03, 0x08, 0x0b, 0x05, 0, 0],
    [3, 0x2e, 1, 0x03, 0x08, 0x40, 0x18, 0, 0],
    [4, 0x05, 0, 0x3a, 0x21, 1, 0, 0],
  ];
  const entries = [
    [1, ...text('a compiler')],
    ...Object.entries(sizes).map(([name, size]) => [2, ...text(name), ...word(size).slice(0, 2)]),
    ...Object.entries(functions).map(([name, count]) => [
      3,
      ...text(name),
      1,
      0x9c,
      ...Array(count).fill(4),
      0,
    ]),
  ];
  const header = version === 5 ? [5, 0, 1, 4, ...word(0)] : [version, 0, ...word(0), 4];
  return {
    '.debug_abbrev': [...abbreviations.flat(), 0],
    '.debug_info': withLength([...header, ...entries.flat(), 0]),
  };
}
