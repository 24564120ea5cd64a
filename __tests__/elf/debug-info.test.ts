import { DebugInfo } from '../../lib/elf/debug-info';
import { readDeclarations } from '../../lib/elf/declarations';
import { parseElf } from '../../lib/elf/elf-file';
import { LoadError } from '../../lib/elf/load-error';
import { Random } from '../machine/support/random';
import { rounds } from '../support/rounds';
import { declare, line, lineUnit, linkElf } from './sections';

const SYMBOLS = [
  { name: 'main', address: 0x1000, size: 16 },
  { name: 'draw.constprop.0', address: 0x1010, size: 16 },
  { name: 'wrapper', address: 0x1020, size: 0 },
  { name: 'last', address: 0x1028, size: 0 },
];

// prettier-ignore
const PROGRAM = [
  line.at(0x1000), line.skipLines(9), line.row(0, 0), line.row(3, 1),
  line.toggleStatement, line.row(2, 3), line.toggleStatement,
  line.file(2), line.row(2, -5), line.file(1), line.row(2, 5),
  line.skipLines(6), line.row(7, 0), line.row(1, 0), line.endPrologue, line.row(3, 1), line.row(2, 1), line.row(2, -1),
  line.end(8),
  // What the linker threw away.
  line.at(0), line.row(0, 0), line.end(9),
];

const build = (version, name = 'user.c') =>
  linkElf(0x1000, Array(48).fill(0x90), SYMBOLS, {
    '.debug_line': lineUnit(version, name, PROGRAM),
    ...declare({ task_struct: 300 }, { sys_write: 3, sys_fork: 0 }, version),
  });

describe.each([2, 3, 4, 5])('DWARF %d', (version) => {
  const info = new DebugInfo(build(version));
  const said = (source) => source && `${source.file}:${source.line}`;

  test.each([
    [0, undefined, undefined],
    [0xfff, undefined, undefined],
    [0x1000, 'user.c:10', 'user.c:10'],
    [0x1002, 'user.c:10', undefined],
    [0x1003, 'user.c:11', 'user.c:11'],
    [0x1005, 'user.c:14', undefined],
    [0x1007, 'include/list.h:9', 'include/list.h:9'],
    [0x101f, 'user.c:21', undefined],
    [0x1020, undefined, undefined],
  ])('at %d has the line %s, and begins the statement %s', (address, within, begins) => {
    expect([said(info.lineAt(address)), said(info.statementAt(address))]).toEqual([within, begins]);
  });

  test.each([
    ['main', [0x1003]],
    ['draw', [0x1014]],
    ['wrapper', [0x1020]],
    ['user.c:10', [0x1003]],
    ['user.c:12', [0x1009]],
    ['user.c:21', [0x1014]],
    ['list.h:9', [0x1007]],
    ['ser.c:11', []],
    ['user.c:99', []],
    ['nobody', []],
  ])('stops for %s at %j', (where, addresses) => expect(info.addressesOf(where)).toEqual(addresses));

  test('declares sizes and parameters', () => {
    const { sizes, parameterCounts } = readDeclarations(build(version), parseElf(build(version)));
    expect(Object.fromEntries([...sizes, ...parameterCounts])).toEqual({
      task_struct: 300,
      sys_write: 3,
      sys_fork: 0,
    });
  });
});

test('a function without a size ends where the next begins', () => {
  expect(new DebugInfo(build(5)).functionAt(0x1027)).toMatchObject({ name: 'wrapper', end: 0x1028 });
});

test("a file's name cannot steer a terminal", () => {
  expect(new DebugInfo(build(5, 'a\x1b[2J\n\u202e b.c')).lineAt(0x1000).file).toBe('a?[2J?? b.c');
});

test('a damaged file is refused, or gives less, in harmless words', () => {
  const random = new Random(10);
  const outcomes = new Set();
  for (let round = 0; round < rounds(500); round++) {
    const file = build(2 + (round % 4));
    for (let left = 1 + random.below(8); left > 0; left--) {
      file[random.below(file.length)] = random.pick([0, 0x1b, 0x7f, 0x80, 0xff, random.below(256)]);
    }
    try {
      const info = new DebugInfo(file);
      const words = [0x1000, 0x1008, 0x1024].flatMap((at) => [
        info.functionAt(at)?.name,
        info.lineAt(at)?.file,
      ]);
      info.addressesOf('user.c:11');
      readDeclarations(file, parseElf(file));
      outcomes.add(/\p{C}/u.test(words.join('')) ? 'raw' : info.lineAt(0x1000) ? 'whole' : 'less');
    } catch (error) {
      if (!(error instanceof LoadError)) throw error;
      outcomes.add('refused');
    }
  }
  expect([...outcomes].sort()).toEqual(['less', 'refused', 'whole']);
});
