/* The source lines in the ELF file, as our own reader sees them. The system tests put them to addr2line and gdb. */
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../../lib/compiler';
import { DebugInfo } from '../../lib/elf/debug-info';
import { runSource } from '../support/programs';
import { IMPORTS, inFolder } from './support/both-ways';

const FAULTS = `import { fork } from 'zeos-galaxian/libc';
class Cell {
  next: Cell | null = null;
  words = new Int32Array(2000); // out of memory
  nothing(): void {}
}
const table = [1, 2];
function add(a: number, b: number, c: number): number {
  return a + b + c;
}
function down(depth: number): number { // stack overflow
  return down(depth + 1) + 1;
}
function slip(cell: Cell): void {
  cell.nothing(); // NULL pointer
}
export function main(): void {
  const cell = new Cell();
  if (fork() === 0)
    add(
      table[0],
      table[2], // index 2 is out of range for length 2
      table[1],
    );
  if (fork() === 0) {
    cell.nothing();
    cell.next!.nothing(); // null reference
  }
  if (fork() === 0) slip(cell.next!);
  if (fork() === 0) for (;;) new Cell();
  if (fork() === 0) down(0);
  for (
    let i = 0;
    i < table[i]; // index -1 is out of range for length 2
    i--
  )
    table[1]++;
}`;

test('each failed check is on the line at fault', () => {
  const found = runSource(FAULTS).deaths.map(({ message, backtrace }) => {
    const line = FAULTS.split('\n')[Number(/program\.ts:(\d+)/.exec(backtrace[0])[1]) - 1];
    return message.includes(line.split('// ')[1]) || message;
  });
  expect(found).toEqual(new Array(6).fill(true));
});

test('a jump on a line of its own has code to stop at', () => {
  const lines = [
    'for (let i = 0; i < 9; i++) {',
    'if (i < 2)',
    'continue;',
    'if (i < 4)',
    'break;',
    'return;',
    '}',
  ];
  const info = new DebugInfo(compile('a.ts', { source: `export function main() { ${lines.join('\n')} }` }));
  const stops = [1, 2, 3, 4, 5, 6].map((line) => info.lineAt(info.addressesOf(`a.ts:${line}`)[0]).line);
  expect(stops).toEqual([1, 2, 3, 4, 5, 6]);
});

describe('paths', () => {
  const PACKAGE = realpathSync(join(__dirname, '../..')).replaceAll('\\', '/');
  const FILES = {
    'game/main.ts': "import { greet } from '../common'; export function main() { greet(); }",
    'common.ts': `${IMPORTS}export function greet() { print('hi'); }`,
  };
  function pathsOf(elf, names) {
    const info = new DebugInfo(elf);
    return names.map((name) => info.lineAt(info.addressesOf(name)[0]).path.replace(/^\.\//, ''));
  }

  test("start at the entry file's folder, or at the package's", () => {
    const elf = inFolder(FILES, (folder) => compile(join(folder, 'game/main.ts')));
    expect(pathsOf(elf, ['main', 'greet', 'print'])).toEqual([
      'main.ts',
      '../common.ts',
      'lib/libc/index.ts',
    ]);
  });

  test("of a shipped program tell nothing of the builder's computer", () => {
    const elf = compile(join(PACKAGE, 'games/examples/hello.ts'));
    expect(pathsOf(elf, ['main'])).toEqual(['games/examples/hello.ts']);
    expect(Buffer.from(elf).includes(PACKAGE)).toBe(false);
  });

  test('are absolute on request', () => {
    inFolder(FILES, (folder) => {
      const entry = realpathSync(join(folder, 'game/main.ts')).replaceAll('\\', '/');
      const paths = pathsOf(compile(entry, { absolutePaths: true }), ['main', 'print']);
      expect(paths).toEqual([entry, `${PACKAGE}/lib/libc/index.ts`]);
    });
  });
});
