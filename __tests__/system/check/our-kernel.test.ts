import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Errno } from '../../../lib/abi/errno';
import * as shipped from '../../../lib/cli/shipped-programs';
import { check } from '../../../lib/cli/commands/check';
import * as output from '../../../lib/cli/output';
import { ourKernel } from '../../../lib/cli/subjects';
import { CircularBuffer } from '../../../lib/kernel/support/circular-buffer';
import { Console } from '../../../lib/kernel/drivers/console';
import { SharedPages } from '../../../lib/kernel/shm/shared-pages';
import { CALLS } from '../../../lib/kernel/syscalls/table';
import { Judge } from '../../../lib/check/judge';
import { casesOf, STATEMENTS } from '../../../lib/check/statements';
import { panic } from '../../../lib/kernel/support/panic';
import { Mmu } from '../../../lib/machine/mmu';
import { scratchFolder } from '../../support/cli';

const call = (name) => CALLS.find((it) => it.name === name);
const built = (path) => readFileSync(join(shipped.BUILT, `${path}.elf`));

beforeEach(() => jest.spyOn(shipped, 'shippedElf').mockImplementation(built));
afterEach(() => jest.restoreAllMocks());

const scratch = scratchFolder();

test('check gives all ten points', () => {
  const { status, stdout } = scratch.run('check');
  expect(stdout.match(/\d+\/\d+( +pass)?/g).map((cell) => cell.replace(/ +/, ' '))).toEqual([
    ...[1, 1, 1, 1, 2, 1, 2, 1].map((points) => `${points}/${points} pass`),
    '10/10',
  ]);
  expect(status).toBe(0);
});

const FAULTS = [
  [
    'the buffer does not wrap round',
    'keys-wrap',
    () =>
      jest.spyOn(CircularBuffer.prototype, 'room', 'get').mockImplementation(function () {
        return this.capacity - this.tail - this.count;
      }),
  ],
  [
    'read sleeps when there is no key',
    'read-none',
    () => {
      const { handler } = call('read');
      jest
        .spyOn(call('read'), 'handler')
        .mockImplementation(
          (kernel, ...args) => handler(kernel, ...args) || call('wait_frame').handler(kernel, ...args),
        );
    },
  ],
  ['set_color does nothing', 'set-color', () => jest.spyOn(Console.prototype, 'setColor').mockReturnValue()],
  [
    'shmat gives every id one page',
    'shmat-null',
    () => {
      const { attach } = SharedPages.prototype;
      jest.spyOn(SharedPages.prototype, 'attach').mockImplementation(function (process, id, wish) {
        return id > 9 ? -Errno.EINVAL : attach.call(this, process, 0, wish);
      });
    },
  ],
  [
    'shmrm does nothing',
    'shmrm-zeroes',
    () =>
      jest
        .spyOn(call('shmrm'), 'handler')
        .mockImplementation((_kernel, _caller, id) => (id > 9 ? -Errno.EINVAL : 0)),
  ],
  [
    'gettime runs fast',
    'fps',
    () => jest.spyOn(call('gettime'), 'handler').mockImplementation(({ scheduler }) => scheduler.ticks * 2),
  ],
  [
    'fork leaves the TLB stale',
    'cow-parent-writes',
    () => {
      const { handler } = call('fork');
      jest.spyOn(call('fork'), 'handler').mockImplementation((...args) => {
        const flush = jest.spyOn(Mmu.prototype, 'flush').mockReturnValue();
        const result = handler(...args);
        flush.mockRestore();
        return result;
      });
    },
  ],
  [
    'the game is given no scancodes',
    'game',
    () => jest.spyOn(call('set_keyboard_mode'), 'handler').mockReturnValue(0),
  ],
];

test.each(FAULTS.map((fault, i) => [i + 1, ...fault]))(
  'milestone %i fails when %s',
  (number, _, cause, sabotage) => {
    sabotage();
    const mark = new Judge(ourKernel(), casesOf(2023)).mark(STATEMENTS[2023][number - 1]);
    expect(mark).toMatchObject({ earned: 0, result: 'fail' });
    expect(mark.cases.map(({ name, result, reason }) => (result === 'fail' ? name : reason))).toContain(
      cause,
    );
  },
);

/** Runs the command in this process, where the kernel can be sabotaged. */
async function checkWith(options) {
  let stdout = '';
  jest.spyOn(output, 'printOut').mockImplementation((text) => (stdout += text));
  return { status: await check(options), stdout };
}

test('a failed milestone loses its points, tells what happened, and makes the status 1', async () => {
  FAULTS[4][2]();
  const slow = casesOf(2023).filter(({ name }) =>
    /^(keys-wrap|keys-full|exit-frees|cow-thousand|fps|game)$/.test(name),
  );
  for (const it of slow) jest.spyOn(it, 'play' in it ? 'play' : 'run').mockReturnValue();
  const report = join(scratch.path, 'report.json');
  const { status, stdout } = await checkWith({ report });
  expect(status).toBe(1);
  expect(stdout).toMatch(/shmdt and shmrm +0\/2 +FAIL +shmrm-zeroes[^]*Total +8\/10/);
  expect(stdout).toMatch(
    /FAIL shmrm-zeroes: A page.*\n +did +shmat\(4, 0x\w+\) = [^]*?expected +the process to read 0.*\n +happened +it read 11\n +replay +npx zeos-galaxian check --case shmrm-zeroes --debug\n/,
  );
  const { milestones, base } = JSON.parse(readFileSync(report, 'utf8'));
  expect(milestones.map(({ earned }) => earned)).toEqual([1, 1, 1, 1, 0, 1, 2, 1]);
  expect(milestones[4]).toMatchObject({ title: 'shmdt and shmrm', points: 2, result: 'fail' });
  expect(base.filter(({ result }) => result !== 'pass')).toEqual([]);
});

test('a panic fails its case alone', async () => {
  jest.spyOn(call('shmrm'), 'handler').mockImplementation(() => panic('on purpose'));
  expect(await checkWith({ case: 'shmrm-zeroes' })).toEqual({
    status: 1,
    stdout: expect.stringContaining('on purpose'),
  });
  expect((await checkWith({ case: 'shmdt-keeps' })).status).toBe(0);
});

test('a replay makes the same calls as its case, with its keys', () => {
  const { status, stdout, stderr } = scratch.run(
    ...'check --case cow-read --headless --trace - --trace-only syscall'.split(' '),
  );
  const calls = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(calls.map(({ pid, name, result }) => [pid, name, result])).toEqual([
    [1, 'fork', 1001],
    [1001, 'read', 1],
  ]);
  expect(stderr).toMatch(/^pass cow-read: [^]*you type "j"/);
  expect(status).toBe(0);
});

test.each([
  [{ debug: true }, '--debug is an option of check only with --case NAME'],
  [{ project: '2026' }, '--project needs --kernel'],
  [{ case: 'frames' }, 'there is no case "frames" for the 2023 statement; there are start, write'],
  [{ case: 'fork', report: '-' }, '--report cannot be used with --case'],
])('%j is refused', (options, message) => expect(check(options)).rejects.toThrow(message));

test('each case has a name of its own, and does not rest on itself', () => {
  for (const project of [2023, 2026] as const) {
    const cases = new Map(casesOf(project).map((it) => [it.name, it]));
    expect(cases.size).toBe(casesOf(project).length);
    const depth = (name) => 1 + Math.max(0, ...(cases.get(name)?.restsOn ?? []).map(depth));
    expect(Math.max(...[...cases.keys()].map(depth))).toBeLessThan(8);
  }
});
