/* The compiler's debug information, read by binutils and by a real gdb. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DebugInfo } from '../../../lib/elf/debug-info';
import { parseElf } from '../../../lib/elf/elf-file';
import { BIN, ROOT, scratchFolder } from '../../support/cli';

const GAME = join(ROOT, 'dist/programs/galaxian/main.elf');
const PROGRAM = `import { print } from 'zeos-galaxian/libc';
enum Mood { Calm, Angry = 5, Low = -2 }
class Ship {
  name = 'Galaxip';
  alive = true;
  mood = Mood.Angry;
  next: Ship | null = null;
  target: number | null = -7;
  constructor(public x: number) {}
  move(by: number): number {
    const before = this.x;
    this.x += by;
    return before + 1;
  }
}
const LIMIT = 4;
const table = [10, 20, 30];
let title = 'hello';
let total = 0;
function sum(values: number[]): number {
  let result = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    result += value; // adding
    print(title);
  }
  return result;
}
function reuse(limit: number): void {
  let early = limit;
  for (let i = 0; i < 3; i++) early += i;
  print(\`\${early}\`);
  let late = 100;
  for (let i = 0; i < 3; i++) late += i;
  print(\`\${late}\`); // reused
  late = late * 2 + 1; // updated
}
export function main(): void {
  const ship = new Ship(40);
  const grid = [[1, 2], [3, 4, 5]];
  const point = { x: 1, mood: Mood.Low };
  total = sum(table);
  total += ship.move(2);
  reuse(LIMIT);
  grid[1].forEach((cell) => {
    total += cell; // callback
  });
  total = table[total + point.x]; // fails
}`;

const folder = scratchFolder();
const lineOf = (comment) => PROGRAM.split('\n').findIndex((line) => line.endsWith(`// ${comment}`)) + 1;

function tool(name, ...args) {
  const options = { cwd: folder.path, encoding: 'utf8' as const, maxBuffer: 1 << 28, timeout: 55_000 };
  const { stdout, stderr, error } = spawnSync(name, args, options);
  if (error) throw error;
  return { stdout, stderr };
}

test('readelf and gdb read all of the game without a complaint', () => {
  expect(tool('readelf', '--debug-dump', GAME).stderr).toBe('');
  const commands = ['set complaints 100', `file -readnow "${GAME}"`, `directory "${ROOT}"`, 'list main'];
  const { stdout, stderr } = tool('gdb', '-nx', '-batch', ...commands.flatMap((each) => ['-ex', each]));
  expect(stderr).toBe('');
  expect(stdout).toContain('export function main');
});

test('addr2line and our own reader find the same function and line all over the game', () => {
  const elf = readFileSync(GAME);
  const info = new DebugInfo(elf);
  const { address: end } = parseElf(elf).sections.find(({ name }) => name === '.rodata');
  const [start] = info.addressesOf('main');
  const addresses = Array.from({ length: (end - start) / 7 - 1 }, (_, i) => start + 7 * i);
  const { stdout } = tool('addr2line', '-fpse', GAME, ...addresses.map((address) => address.toString(16)));
  const ours = addresses.map((address) => {
    const { path, line } = info.lineAt(address);
    return `${info.functionAt(address).name} at ${path.split('/').at(-1)}:${line}`;
  });
  expect(stdout.trim().split('\n')).toEqual(ours);
});

describe('gdb on a running program', () => {
  /** Each command, and what its answer must hold. */
  const SESSION: [string, RegExp?][] = [
    [`break main.ts:${lineOf('adding')}`],
    ['continue'],
    ['continue'],
    ['info locals', /^value = 20\ni = 1\nresult = 10$/],
    ['print values', /\{10, 20, 30\}$/],
    ['print values[2]', /= 30$/],
    ['print title', /"hello"$/],
    ['print LIMIT', /= 4$/],
    ['print table', /= \{10, 20, 30\}$/],
    ['delete'],
    ['tbreak write'],
    ['continue'],
    ['backtrace', /^#0 +write \(fd=1, .*n=5\).*\n#1 .* print .*\n#2 .* sum .*\n#3 .* main .*main\.ts:\d+$/],
    ['up 2'],
    ['print result', /= 30$/],
    ['tbreak Ship.move'],
    ['continue', /by=2\).*\n.*const before/],
    [
      'print *this',
      /alive = true, mood = Angry, next = 0x0, target = \{isInline = true, value = -7\}, x = 40\}$/,
    ],
    ['print this.name', /"Galaxip"$/],
    ['watch this.x'],
    ['continue', /Old value = 40\nNew value = 42/],
    ['delete'],
    ['finish', /Value returned is \$\d+ = 41$/],
    ['print grid[1]', /\{3, 4, 5\}$/],
    ['print *point', /= \{mood = Low, x = 1\}$/],
    [`tbreak ${lineOf('reused')}`],
    ['continue'],
    ['info locals', /^early = (7|<optimized out>)\nlate = 103$/],
    ['info args', /^limit = 4$/],
    ['next', /updated$/],
    ['print late', /= 103$/],
    [`tbreak ${lineOf('callback')}`],
    ['continue'],
    ['print cell', /= 3$/],
    ['continue', new RegExp(`\n${lineOf('fails')}\\s+total = table`)],
    ['print total', /= 113$/],
  ];
  let answers;

  beforeAll(() => {
    folder.run('build', folder.put('main.ts', PROGRAM), '-o', 'main.elf');
    const start = [
      'set width 0',
      `target remote | "${process.execPath}" "${BIN}" run main.elf --headless --gdb -`,
    ];
    const commands = [...start, ...SESSION.flatMap(([command]) => ['echo <next>', command])];
    const { stdout } = tool('gdb', '-nx', '-batch', 'main.elf', ...commands.flatMap((each) => ['-ex', each]));
    answers = stdout.split('<next>').slice(1);
  });

  const questions = SESSION.flatMap(([command, answer], i) => (answer ? [[command, answer, i]] : []));
  test.each(questions)('%s gives %s', (_, answer, i) => expect(answers[i].trim()).toMatch(answer));
});
