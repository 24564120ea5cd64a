import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../support/cli';
import { buildKernel, removeKernels, type KernelOptions } from '../test-kernel/build';

const scratch = scratchFolder();
/** The kernel's own program does not link without all of its wrappers. */
const user = '__attribute__((section(".text.main"))) int main(void) { for (;;); }';

afterAll(removeKernels);

function check(options: KernelOptions, ...args: string[]) {
  const folder = buildKernel(options);
  const files = readdirSync(folder);
  const run = scratch.run('check', '--kernel', folder, '--report', 'report.json', ...args);
  expect(readdirSync(folder)).toEqual(files);
  return { ...run, report: JSON.parse(readFileSync(join(scratch.path, 'report.json'), 'utf8')) };
}

test.each<KernelOptions>([
  {},
  {
    layout: 'data first',
    registers: 'edx ecx ebx',
    entry: 'int 0x80',
    forkPassesShared: false,
    backgrounds: 8,
    quantum: 3,
    without: ['yield', 'get_stats', 'block', 'unblock'],
  },
  { project: 2026, layout: 'data first', userStart: 0x400000, registers: 'edx ecx ebx', without: ['yield'] },
  { project: 2026, readWaitsFor: 'maxchars', withoutWrappers: ['shmrm', 'gotoxy'], user, gcc: ['-O2'] },
])('a right kernel gets full marks, and no advice: %j', (options) => {
  const { status, stdout, report } = check(options);
  expect(stdout).not.toMatch(/FAIL|Advice|prevented/);
  expect(stdout).toMatch(
    /Total +10\/10\n\nThis is our reading of the \d+ statement, and not the course's mark/,
  );
  expect({ status, project: report.project }).toEqual({ status: 0, project: options.project ?? 2023 });
});

test('what is not written yet is absent, and no failure', () => {
  const { status, report } = check({
    faults: ['fork-copies-everything'],
    without: ['read', 'set_color', 'shmat', 'shmdt', 'shmrm'],
    user,
  });
  expect(report.milestones.map(({ result }) => result)).toEqual(Array(8).fill('absent'));
  expect(status).toBe(0);
});

test('a kernel that does not start fails once', () => {
  const { status, stdout, report } = check({ faults: ['empty-idt'] }, '--project', '2026');
  expect(stdout.match(/^FAIL.*/gm)).toEqual([expect.stringContaining('FAIL start')]);
  expect(stdout).toMatch(/crash +triple fault/);
  expect({ status, earned: report.earned }).toEqual({ status: 1, earned: 0 });
});

test.each([
  ['gotoxy-crashes', 'gotoxy', /crash +page fault.* in sys_gotoxy \(screen\.c:\d+\)/],
  ['shmrm-hangs', 'shmrm-zeroes', /happened .*the CPU is in sys_shmrm \(shm\.c:\d+\)/],
  ['shmdt-without-flush', 'shmdt-unmaps', /warning +a TLB flush is missing.*sys_shmdt \(shm\.c:\d+\)/],
] as const)('%s is told with its line', (fault, name, line) => {
  const { status, stdout } = scratch.run(
    'check',
    '--kernel',
    buildKernel({ faults: [fault] }),
    '--case',
    name,
  );
  expect(stdout).toMatch(line);
  expect(status).toBe(1);
});

test.each<[string, KernelOptions, string, RegExp]>([
  [
    'a splash screen of 25 s is no hang',
    {
      edits: [
        [
          'system.c',
          '  init_shm();\n',
          '  init_shm();\n  asm volatile("mov $100000000, %%ecx; loop ." : : : "ecx");\n',
        ],
      ],
    },
    'start',
    /^pass/,
  ],
  [
    "handing out the VGA's frames gets advice",
    {
      project: 2026,
      edits: [
        [
          'mm.c',
          'int frame = KERNEL_FRAMES;',
          'int frame = 0xB9;\n  if (free_frames > 1750) frame = KERNEL_FRAMES;',
        ],
      ],
    },
    'frames',
    /^pass[^]*advice +Frames from 0xA0 to 0xBF/,
  ],
  ['a broken getpid is not put down to fork', { faults: ['getpid-crashes'] }, 'fork', /^pass/],
  [
    "a wrapper that leads to a wider call is not taken for the statement's",
    {
      edits: [
        ['sys_call_table.S', 'sys_fork', 'sys_clone'],
        ['sched.c', 'int sys_fork(void) {', 'int sys_clone(int what, void *function) {'],
      ],
    },
    'fork',
    /^absent.*\n +because +there is no fork/,
  ],
  [
    'a fault for which the kernel ends the process is told with its line',
    {
      faults: ['gotoxy-crashes'],
      edits: [['interrupt.c', '< 0) exception_routine(saved);', '< 0) { void sys_exit(void); sys_exit(); }']],
    },
    'gotoxy',
    /happened +the kernel ended it.*\n +crash .*page fault.* in sys_gotoxy \(screen\.c:\d+\)/,
  ],
])('%s', (_, options, name, output) => {
  const { stdout } = scratch.run('check', '--kernel', buildKernel(options), '--case', name);
  expect(stdout).toMatch(output);
});

test("the command that a failure gives replays it, with the case's keys", () => {
  const folder = buildKernel({ faults: ['kernel-writes-through-cow'] });
  const { stdout } = scratch.run('check', '--kernel', folder, '--case', 'cow-read');
  const command = /replay +npx zeos-galaxian (.*) --debug\n/.exec(stdout)[1].split(' ');
  const replay = scratch.run(...command, '--headless', '--trace', '-', '--trace-only', 'syscall,warning');
  const events = replay.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(events).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: 'read', pid: 2, result: 1 }),
      expect.objectContaining({ message: expect.stringContaining('reaches both') }),
    ]),
  );
  expect(replay.status).toBe(1);
});
