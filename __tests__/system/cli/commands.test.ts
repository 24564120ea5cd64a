/* The built command, as users call it. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, scratchFolder } from '../../support/cli';
import { code, data, EXIT, INT_80, load, makeElf } from '../../support/elf';

const { path, put, run } = scratchFolder();
const read = (name) => readFileSync(join(path, name), 'utf8');
const jsonLines = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Writes `text` with the call number and registers given. */
function writer(text, registers, ending = EXIT) {
  return makeElf([
    code([...load(registers), ...INT_80, ...ending]),
    data(text.length, 0x108000, [...Buffer.from(text, 'latin1')]),
  ]);
}

beforeAll(() => {
  put('user.c', 'int main() {}');
  put('notes.txt', 'hello');
  put('empty/Makefile', '');
  truncateSync(join(path, put('huge', '')), 65 << 20);
  put('hi', writer('hi', { eax: 4, ebx: 1, ecx: 0x108000, edx: 2 }));
});

test.each([
  [[], 'not a terminal; use --headless'],
  [['--debgu'], "unknown option '--debgu' (Did you mean --debug?)"],
  [['game.ts'], 'unknown command "game.ts"'],
  [['--hz', '100'], '--hz is an option of run only'],
  [['--mips', '0'], 'from 0.001 to 100000'],
  [['--frames', '1.5'], 'a whole number'],
  [['--headless', '--frames', '20'], 'galaxian does not fit in memory'],
  [['--seconds', '-1'], '0 or more'],
  [['--colors', '8'], '256, 16, none'],
  [['--keys', '1:\x1b[2J'], 'no key "?[2J"'],
  [['--paused', 'run', 'hello', '--headless'], 'cannot be used with'],
  [['--debug', 'check'], '--debug is no option of check'],
  [['run'], "missing required argument 'program'"],
  [['run', 'helo'], 'no such file or example: "helo"'],
  [['run', 'a/b.elf'], 'cannot read a/b.elf: no such file or directory'],
  [['run', 'empty'], 'the folder empty has no file `user`'],
  [['run', 'user.c'], 'user.c is source code'],
  [['run', 'notes.txt'], 'notes.txt is not an ELF file'],
  [['run', 'huge'], 'the limit is 64 MiB'],
  [['run', 'hi', '--syscalls', 'notes.txt'], 'notes.txt has no table'],
  [['run', 'hi', '--arg-registers', 'ebx,ebx,ecx'], 'three different registers'],
  [['run', 'hi', '--headless', '--report', 'no/folder.json'], 'cannot write no/folder.json'],
  [['run', 'hi', '--headless', '--trace', './hi'], '--trace ./hi would write over'],
  [['run', 'hi', '--headless', '--trace', 'x', '--report', 'x'], '--report x would write over'],
  [['build', 'a.ts'], "'-o, --output <file>' not specified"],
  [['build', 'a.ts', '-o', 'a.ts'], 'in the place of source code'],
])('%j is refused in one line, with status 2', (args, cause) => {
  const { status, stdout, stderr } = run(...args);
  expect(stderr).toContain(cause);
  expect(stderr).toMatch(/^error: [ -~]+\n$/);
  expect([status, stdout]).toEqual([2, '']);
});

test('build makes an ELF file that run takes, and a mistake in the source leaves it as it was', () => {
  const source =
    "import { print } from 'zeos-galaxian/libc';\r\nexport function main(): void { print('año'); }";
  expect(
    run('build', put('my programs/a b.ts', Buffer.from('\ufeff' + source, 'utf16le')), '-o', 'out').status,
  ).toBe(0);
  expect(
    run('build', put('bad.ts', 'export function main(): void {\n  const x = 1.5;\n}'), '-o', 'out'),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: bad.ts:2:13: .*\n$/),
  });
  expect(run('run', 'out', '--headless')).toMatchObject({ status: 0, stdout: 'año' });
});

test('run FOLDER finds user and the table beside it, and says which table it uses', () => {
  put('zeos/user', writer('hi', { eax: 0, edx: 1, ecx: 0x108000, ebx: 2 }));
  put('zeos/sys_call_table.S', '.long sys_write\n.long sys_exit');
  const other = put('other.S', '.long sys_sbrk\n.long sys_exit');
  const options = ['--headless', '--arg-registers', 'edx,ecx,ebx'];
  expect(run('run', 'zeos', ...options)).toEqual({
    status: 0,
    stdout: 'hi',
    stderr: `note: using the call numbers in ${join('zeos', 'sys_call_table.S')}\n`,
  });
  expect(run('run', 'zeos', '--syscalls', other, ...options).stderr).toMatch(
    /in other.S\nwarning: call 0 \(sys_sbrk\)/,
  );
  expect(run('run', 'hi', '--headless').stderr).toContain('using the built-in call numbers');
});

test("--headless prints a program's control bytes as glyphs", () => {
  const escapes = writer('\x1b[2J\x9b\r\n', { eax: 4, ebx: 1, ecx: 0x108000, edx: 7 });
  expect(run('run', put('escapes', escapes), '--headless').stdout).toBe('←[2J¢♪\n');
});

test('--report has every field, and watching changes nothing in it', () => {
  const game = ['--headless', '--seconds', '0.5', '--keys', '0.1:space 0.3:+left'];
  const report = JSON.parse(run(...game, '--report', '-').stdout);
  expect(report).toEqual({
    screen: Array(25).fill(expect.stringMatching(/^.{80}$/)),
    attributes: Array(25).fill(Array(80).fill(expect.any(Number))),
    seconds: 0.5,
    instructions: expect.any(Number),
    faults: { cow: expect.any(Number), fatal: 0 },
    pagesCopied: expect.any(Number),
    framesFree: expect.any(Number),
    keysDropped: 0,
    processes: [1, 1001].map((pid) => ({
      pid,
      state: expect.any(String),
      syscalls: expect.objectContaining({ wait_frame: expect.any(Number) }),
      function: expect.any(String),
      file: expect.stringMatching(/^games.galaxian/),
      line: expect.any(Number),
    })),
  });
  run(...game, '--debug', '--trace', 'trace.jsonl', '--report', put('report.json', 'x'.repeat(1e5)));
  expect(JSON.parse(read('report.json'))).toEqual(report);
  const writes = jsonLines(read('trace.jsonl')).filter(({ name }) => name === 'write');
  expect(writes).toHaveLength(report.processes[1].syscalls.write);
});

test('--trace - gives every event and call in order, in place of the output', () => {
  const events = jsonLines(run('run', 'crash', '--headless', '--trace', '-').stdout);
  for (const event of events) expect(Object.keys(event).slice(0, 3)).toEqual(['time', 'pid', 'event']);
  const story = events
    .filter(({ event }) => !['syscall', 'cow'].includes(event))
    .map(({ pid, event }) => `${pid} ${event}`);
  expect(story.join(', ')).toBe(
    '1 fork, 1 switch, 1001 shmat, 1001 shmdt, 1001 kill, 1001 exit, 1001 switch, 1 exit, 1 switch',
  );
  expect(events).toContainEqual(
    expect.objectContaining({ pid: 1001, name: 'shmat', number: 7, args: [0, 0], result: 0x11c000 }),
  );
});

test('a trace to /dev/stderr adds to the file that stderr is going to', () => {
  const log = openSync(join(path, put('log', 'kept\n')), 'a');
  spawnSync(process.execPath, [BIN, 'run', 'hello', '--headless', '--trace', '/dev/stderr'], {
    stdio: ['ignore', 'ignore', log],
  });
  closeSync(log);
  expect(read('log')).toMatch(/^kept\n\{"time"/);
});

describe('an endless headless run', () => {
  const start = async (...args) => {
    const child = spawn(process.execPath, [BIN, '--headless', ...args], { cwd: path });
    child.stderr.on('data', (text) => (child.errors += text));
    await once(child.stdout, 'data');
    return Object.assign(child, { errors: '' });
  };

  test('ends quietly when its reader goes', async () => {
    const child = await start();
    child.stdout.destroy();
    expect([await once(child, 'close'), child.errors]).toEqual([[0, null], '']);
  });

  test('ends on a signal with 128 + n, and still writes its report', async () => {
    const child = await start('--report', 'last.json');
    child.stdout.resume();
    child.kill('SIGTERM');
    expect(await once(child, 'close')).toEqual([143, null]);
    expect(JSON.parse(read('last.json')).seconds).toBeGreaterThan(0);
  });
});

test("a file that build made keeps our numbers beside a stranger's table, with no note", () => {
  put('strange/sys_call_table.S', '.long sys_write\n.long sys_fork');
  expect(run('build', 'hello', '-o', 'strange/hello').status).toBe(0);
  expect(run('run', 'strange/hello', '--headless')).toEqual({
    status: 0,
    stdout: expect.stringContaining('Hello'),
    stderr: '',
  });
});

test('--trace-only keeps the events that it names, and refuses others', () => {
  const { stdout } = run('run', 'fork', '--headless', '--trace', '-', '--trace-only', 'fork, exit');
  expect(jsonLines(stdout).map(({ event }) => event)).toEqual(['fork', 'exit', 'exit']);
  expect(run('--headless', '--trace', '-', '--trace-only', 'forks')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('out of syscall, switch'),
  });
});

test("an option of our kernel is refused on a student's", () => {
  expect(run('boot', 'zeos', '--frames', '100')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: --frames is a setting of our kernel.*\n$/),
  });
});
