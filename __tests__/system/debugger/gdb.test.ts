/* A real gdb against the built command. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { BIN, scratchFolder } from '../../support/cli';
import { buildKernel, removeKernels } from '../test-kernel/build';

const folder = scratchFolder();
afterAll(removeKernels);

const BUG = `import { fork, printNumber, sched_yield } from 'zeos-galaxian/libc';
const table = [10, 20, 30];
let slot = 0;
function choose(round: number): void {
  const doubled = round * 2;
  slot = doubled;
}
export function main(): void {
  const child = fork();
  for (let round = 0; round < 5; round++) {
    choose(child === 0 ? round : 0);
    sched_yield();
    printNumber(table[slot]);
  }
}`;
folder.put('bug.ts', BUG);

const pipeTo = (args) => `target remote | "${process.execPath}" "${BIN}" ${args} --headless --gdb -`;

/** All that gdb prints, as one text. */
function gdb(commands, cwd = folder.path) {
  const args = [
    '-nx',
    '-batch',
    ...['set remotetimeout 60', ...commands].flatMap((command) => ['-ex', command]),
  ];
  return spawnSync('sh', ['-c', 'gdb "$@" 2>&1', 'sh', ...args], { cwd, encoding: 'utf8', timeout: 50_000 })
    .stdout;
}

const inOrder = (...patterns) => RegExp(patterns.map((pattern) => pattern.source).join('[^]*'));

/** Gives the process, once it listens, and its port. */
async function listening(...args) {
  const child = spawn(process.execPath, [BIN, ...args, '--headless', '--gdb', '0'], { cwd: folder.path });
  const [note] = await once(child.stderr, 'data');
  return { child, port: /127\.0\.0\.1:(\d+)/.exec(note)[1], exit: once(child, 'exit') };
}

test('a TypeScript program: a line, a local, threads, and back from a crash to the write', () => {
  const text = gdb([
    pipeTo('run bug.ts'),
    ...['break bug.ts:6 if round == 1', 'continue', 'print doubled', 'backtrace', 'info threads', 'delete'],
    ...[
      'continue',
      'watch slot',
      'reverse-continue',
      'print round',
      'delete',
      'reverse-step',
      'reverse-finish',
    ],
    ...['reverse-continue', 'continue', 'continue'],
  ]);
  expect(text).toMatch(
    inOrder(
      /Thread 2 hit Breakpoint 1, choose \(round=1\) at bug.ts:6/,
      /\$1 = 2\n/,
      /#1 .* in main \(\) at bug.ts:11/,
      /Thread 1 \(ready\).*\n\* 2 +Thread 1001 \(running\)/,
      /Thread 2 received signal SIGABRT[^]*table\[slot\]/,
      /Old value = 4\nNew value = 2\n.*\n6\s+slot = doubled;\n\$2 = 2\n/,
      /5\s+const doubled/,
      /11\s+choose\(/,
      /No more reverse-execution history/,
      /received signal SIGABRT/,
    ),
  );
  expect(text.match(/PID 1001 killed/g)).toHaveLength(1);
});

test("the C kernel: both rings, and back from a crash to the kernel's own write", () => {
  const user = `#include "libc.h"
int stats[8];
int main(void) {
  if (fork() == 0) { stats[0] = 1; exit(); }
  yield();
  stats[5] = (int)stats;
  *(int *)stats[5] = 1;
  get_stats(getpid(), stats);
  return *(int *)stats[5];
}`;
  const kernel = buildKernel({ user });
  const text = gdb(
    [
      ...[
        'file system',
        pipeTo('boot .'),
        'add-symbol-file user',
        'break sys_get_stats',
        'continue',
        'print pid',
      ],
      ...[
        'backtrace',
        'print $cs & 3',
        'delete',
        'continue',
        'print $cs & 3',
        'watch stats[5]',
        'reverse-continue',
      ],
      ...['print $cs & 3', 'backtrace', 'reverse-continue'],
    ],
    kernel,
  );
  expect(text).toMatch(
    inOrder(
      /Breakpoint 1, sys_get_stats .* at sched.c:\d+/,
      /\$1 = 1\n#0 +sys_get_stats[^]*#1 [^]*\$2 = 0\n/,
      /SIGSEGV.*\n.*main \(\) at user.c:9[^]*\$3 = 3\n/,
      /Old value[^]*\$4 = 0\n[^]*sys_get_stats/,
      /Old value[^]*6\s+stats\[5\] = /,
    ),
  );
});

test('an editor, through MI on a port: interrupt, a write, and the end', async () => {
  folder.put(
    'spin.ts',
    'let going = 1;\nexport function main(): void {\n  going++;\n  while (going > 0);\n}',
  );
  folder.run('build', 'spin.ts', '-o', 'spin.elf');
  const { child, port, exit } = await listening('run', 'spin.elf');
  const editor = spawn('gdb', ['-nx', '--interpreter=mi', 'spin.elf'], { cwd: folder.path });
  try {
    expect(folder.run('run', 'hello', '--headless', '--gdb', port)).toMatchObject({
      status: 2,
      stderr: `error: --gdb: port ${port} of 127.0.0.1 is in use; choose another\n`,
    });
    let text = '';
    editor.stdout.on('data', (data) => (text += data));
    const ask = async (command, answer) => {
      text = '';
      editor.stdin.write(`${command}\n`);
      while (!answer.test(text)) await once(editor.stdout, 'data');
    };
    await ask('-gdb-set mi-async on', /\^done/);
    await ask(`-target-select remote 127.0.0.1:${port}`, /\^connected/);
    await ask('-break-insert -t spin.ts:4', /\^done/);
    await ask('-exec-continue', /\*stopped.*line="4"/);
    await ask('-exec-continue', /\*running/);
    await ask('-exec-interrupt', /\*stopped.*SIGINT.*line="4"/);
    await ask('-data-evaluate-expression going=0', /\^done,value="0"/);
    await ask('-exec-continue', /exited-normally/);
    expect(await exit).toEqual([0, null]);
  } finally {
    for (const process of [editor, child]) process.kill('SIGKILL');
  }
});

test('the run goes on after detach, and leaving gdb ends it', async () => {
  const { child, port, exit } = await listening('run', 'keys');
  try {
    gdb([`target remote 127.0.0.1:${port}`, 'stepi', 'detach']);
    expect(gdb([`target remote 127.0.0.1:${port}`, 'monitor history'])).toMatch(/At (?!0\.000000)[\d.]+ s/);
    expect(await exit).toEqual([0, null]);
  } finally {
    child.kill('SIGKILL');
  }
});
