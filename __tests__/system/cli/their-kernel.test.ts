/* Our programs on the test kernel, and its program on ours, through the built command. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, scratchFolder } from '../../support/cli';
import { code, data, INT_80, load, makeElf } from '../../support/elf';
import { buildKernel, removeKernels } from '../test-kernel/build';
import { underQemu } from '../test-kernel/qemu';

const { path, put, run } = scratchFolder();
afterAll(removeKernels);

const FORKED = /before fork: 1\s+the child wrote, and sees: 2\s+the parent still sees: 1/;
const WRITES =
  '#include "libc.h"\n__attribute__((section(".text.main"))) int main(void) { for (;;) print("x"); }';
const NEWER = { layout: 'data first', userStart: 0x400000, registers: 'edx ecx ebx', entry: 'int 0x80' };

test.each([
  ['code at 0x100000 and data at 0x108000; sysenter with ebx, ecx, edx', {}],
  [
    'code at 0x414000 and data at 0x400000; int 0x80 with edx, ecx, ebx',
    { ...NEWER, withoutWrappers: ['fork'], user: WRITES },
  ],
])('--kernel learns %s, and builds an image that QEMU boots', async (learnt, options) => {
  const folder = buildKernel(options);
  const files = readdirSync(folder);
  const { status, stdout, stderr } = run('run', 'fork', '--kernel', folder, '--headless', '--seconds', '20');
  expect([status, stdout]).toEqual([0, expect.stringMatching(FORKED)]);
  expect(stderr).toMatch(new RegExp(`^note: learnt from .*: ${learnt}; .*fork \\d+.*\\n$`));

  expect(run('build', 'fork', '--kernel', folder, '-o', 'floppy').status).toBe(0);
  await underQemu(readFileSync(join(path, 'floppy')), async (qemu) =>
    expect(await qemu.outputUntil(FORKED)).toMatch(FORKED),
  );
  expect(readdirSync(folder)).toEqual(files);
});

test('a call that the kernel lacks, a program that does not fit and an output over their image each get one line', () => {
  const folder = buildKernel({ without: ['shmat'], user: WRITES });
  const large = put('large.ts', 'const big = new Int32Array(30000);\nbig[1] = 1;\n');
  for (const [message, ...args] of [
    ['needs the system call shmat', 'run', 'shm', '--headless'],
    ['but this kernel has room for', 'run', large, '--headless'],
    ['would write over', 'build', 'fork', '-o', join(folder, 'zeos.bin')],
  ]) {
    expect(run(...args, '--kernel', folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`^error: .*${message}.*\\n$`),
    });
  }
});

test('run FOLDER learns the registers, and the numbers too, whichever files are there', () => {
  const folder = buildKernel(NEWER);
  for (const gone of [[], ['sys_call_table.S'], ['system']]) {
    for (const name of gone) rmSync(join(folder, name));
    const { stdout, stderr } = run('run', folder, '--headless', '--seconds', '1');
    expect([stdout, stderr]).toEqual([
      expect.stringContaining('the parent has 1\nready'),
      expect.stringMatching(/^note: .*edx, ecx, ebx.*\n$/),
    ]);
  }
});

test('a headless run ends on a signal, however costly its calls have become', async () => {
  const wait = [...load({ eax: 10 }), ...INT_80, 0x83, 0xf8, 9, 0x7c, -12];
  const flood = [...load({ eax: 4, ebx: 1, ecx: 0x108000, edx: 80_000 }), ...INT_80, 0xeb, -24];
  const program = put('flood', makeElf([code([...wait, ...flood]), data(4)]));
  const child = spawn(process.execPath, [BIN, 'run', program, '--headless'], { cwd: path });
  await once(child.stdout, 'data');
  child.stdout.resume();
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([130, null]);
});

test('more --frames than the host will give is one line', () => {
  const command = [
    '-c',
    'ulimit -v 1400000; exec "$@"',
    '-',
    process.execPath,
    BIN,
    '--headless',
    '--frames',
    '262144',
    '--seconds',
    '0',
  ];
  expect(spawnSync('bash', command, { encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: --frames 262144 takes 1024 MiB.*\n$/),
  });
});

test('a trace that passes 100 MB gets a note that names --trace-only', () => {
  const program = put('spin', makeElf([code([...load({ eax: 10 }), ...INT_80, 0xeb, -9]), data(4)]));
  const { stderr } = run('run', program, '--headless', '--seconds', '0.07', '--trace', '/dev/null');
  expect(stderr.match(/passed 100 MB; --trace-only/g)).toHaveLength(1);
});
