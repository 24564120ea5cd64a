import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readKernelFolder } from '../../../lib/cli/inputs/kernel-folder';
import { BootedKernel } from '../../../lib/course/boot/booted-kernel';
import { DebugInfo } from '../../../lib/elf/debug-info';
import { scratchFolder } from '../../support/cli';
import { buildKernel, floppyOf, type KernelOptions, removeKernels } from '../test-kernel/build';
import { underQemu } from '../test-kernel/qemu';
import { compareBacktraces } from './shadow-stack';

const scratch = scratchFolder();
afterAll(removeKernels);

function boot(folder, ...more) {
  const options = ['--headless', '--seconds', '2', '--keys', '1.5:z', '--report', 'report.json', ...more];
  const result = scratch.run('boot', folder, ...options);
  return { ...result, report: JSON.parse(readFileSync(join(scratch.path, 'report.json'), 'utf8')) };
}

/** Such as `sched.c:93`, for the line that has `text`. */
function lineOf(folder, file, text) {
  const lines = readFileSync(join(folder, file), 'utf8').split('\n');
  return `${file}:${lines.findIndex((line) => line.includes(text)) + 1}`;
}

test.each<KernelOptions>([
  {},
  { layout: 'data first', registers: 'edx ecx ebx', entry: 'int 0x80', gcc: ['-O2'] },
  { project: 2026, layout: 'data first', userStart: 0x800000, gcc: ['-Os', '-gdwarf-3'] },
])('a right kernel gets no warning, and does what it does under QEMU: %j', async (options) => {
  const folder = buildKernel(options);
  const { status, stdout, stderr, report } = boot(folder, '--trace', 'trace', '--trace-only', 'syscall');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(readFileSync(join(scratch.path, 'trace'), 'utf8')).toContain('"gotoxy","number":23,"args":[10,12]');
  await underQemu(floppyOf(folder), async (qemu) => {
    await qemu.outputUntil(/ready\n/);
    qemu.command('sendkey z');
    expect(stdout).toBe(await qemu.outputUntil(/z$/));
    const cells = await qemu.videoMemory();
    const half = (parity) => [...cells].filter((_, i) => i % 2 === parity);
    expect(report.screen.join('')).toBe(String.fromCharCode(...half(0)).replaceAll('\0', ' '));
    expect(report.attributes.flat()).toEqual(half(1));
  });
});

/** The fault, the status, how the message begins, and the lines that it must name, in order. */
// prettier-ignore
const ROWS = [
  ['null-in-kernel', 3, 'error: page fault', [['sched.c', 'return *clock'], ['user.c', 'start = gettime']]],
  ['child-without-kernel', 3, 'error: triple fault', [['mm.c', 'void load_directory'], ['sched.c', 'load_directory(next']]],
  ['empty-idt', 3, 'error: triple fault', [['interrupt.c', 'lidt']]],
  ['deep-kernel-stack', 0, 'warning: the kernel stack', [['sched.c', 'int dig'], ['user.c', 'start = gettime']]],
  ['shmdt-without-flush', 0, 'warning: a TLB flush', [['user.c', 'another shared'], ['shm.c', '*entry = 0']]],
  ['kernel-writes-through-cow', 0, 'warning: a write reaches both', [['mm.c', 'copy(to, from'], ['user.c', 'get_stats(getpid']]],
  ['clock-without-eoi', 0, 'warning: the clock', [['entry.S', 'handler clock_handler']]],
  ['keyboard-without-eoi', 0, 'warning: the keyboard', [['entry.S', 'handler keyboard_handler']]],
] as const;

test.each(ROWS)(
  '%s is explained, and prints what it does under QEMU',
  async (fault, status, start, lines) => {
    const folder = buildKernel({ faults: [fault] });
    const result = boot(folder);
    expect(result.status).toBe(status);
    expect(result.stderr.match(/^\S.*/gm)).toEqual([expect.stringMatching(`^${start}`)]);
    expect(result.stderr).toMatch(
      new RegExp(lines.map(([file, text]) => `${lineOf(folder, file, text)}\\)`).join('[^]*')),
    );
    const printed = result.stdout.replace(/z$/, '');
    const isAll = new RegExp(`^[^]{${printed.length}}`);
    const theirs = await underQemu(floppyOf(folder), (qemu) => qemu.outputUntil(isAll));
    // An empty IDT is fatal at the first tick, which QEMU gives by the host's clock.
    expect(fault === 'empty-idt' ? theirs.slice(0, printed.length) : theirs).toBe(printed);
  },
);

describe.each(['-O0 -gdwarf-2', '-O1 -gdwarf-4', '-O2 -gdwarf-5'])('built with %s', (flags) => {
  let folder;
  beforeAll(() => (folder = buildKernel({ gcc: flags.split(' '), quantum: 1 })));

  test('every address has the line that addr2line gives', () => {
    const info = new DebugInfo(readFileSync(join(folder, 'system')));
    const addresses = Array.from({ length: 3000 }, (_, i) => 0x10010 + i);
    const input = addresses.map((address) => address.toString(16)).join('\n');
    const lines = execFileSync('addr2line', ['-s', '-e', 'system'], { cwd: folder, input, encoding: 'utf8' });
    const expected = lines
      .trim()
      .split('\n')
      .map((line) => /^\S+:[1-9]\d*/.exec(line)?.[0]);
    const found = addresses.map((address) => info.lineAt(address));
    expect(found.map((source) => source && `${source.file}:${source.line}`)).toEqual(expected);
    expect(new Set(expected).size).toBeGreaterThan(50);
  });

  test('the backtrace is right at every instruction', () => {
    const kernel = new BootedKernel({ ...readKernelFolder(folder), mips: 0.2 });
    const { compared, wrong } = compareBacktraces(kernel, 150_000);
    expect(wrong).toEqual([]);
    expect(compared).toBeGreaterThan(700);
  });
});
