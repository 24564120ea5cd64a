import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Errno } from '../../lib/abi/errno';
import * as shipped from '../../lib/cli/shipped-programs';
import { check } from '../../lib/cli/commands/check';
import * as output from '../../lib/cli/output';
import { bootKernel } from '../../lib/kernel/boot';
import { CircularBuffer } from '../../lib/kernel/support/circular-buffer';
import { Console } from '../../lib/kernel/drivers/console';
import { SharedPages } from '../../lib/kernel/shm/shared-pages';
import { CALLS } from '../../lib/kernel/syscalls/table';
import { judge } from '../../lib/check/judge';
import { MILESTONES } from '../../lib/check/milestones';
import { Mmu } from '../../lib/machine/mmu';
import { scratchFolder } from '../support/cli';

const call = (name) => CALLS.find((it) => it.name === name);
const built = (path) => readFileSync(join(shipped.BUILT, `${path}.elf`));

beforeEach(() => jest.spyOn(shipped, 'shippedElf').mockImplementation(built));
afterEach(() => jest.restoreAllMocks());

test('check gives all ten points', () => {
  const { status, stdout } = scratch.run('check');
  expect(stdout.match(/\d+\/\d+( +pass)?/g).map((cell) => cell.replace(/ +/, ' '))).toEqual([
    ...[1, 1, 1, 1, 2, 1, 2, 1].map((points) => `${points}/${points} pass`),
    '10/10',
  ]);
  expect(status).toBe(0);
});

const scratch = scratchFolder();

const FAULTS = [
  [
    'the buffer does not wrap round',
    'the buffer holds 256 keys',
    () =>
      jest.spyOn(CircularBuffer.prototype, 'room', 'get').mockImplementation(function () {
        return this.capacity - this.tail - this.count;
      }),
  ],
  [
    'read sleeps when there is no key',
    'read returns at once',
    () => {
      const { handler } = call('read');
      jest
        .spyOn(call('read'), 'handler')
        .mockImplementation(
          (kernel, ...args) => handler(kernel, ...args) || call('wait_frame').handler(kernel, ...args),
        );
    },
  ],
  [
    'set_color does nothing',
    'the colours of set_color',
    () => jest.spyOn(Console.prototype, 'setColor').mockReturnValue(),
  ],
  [
    'shmat gives every id one page',
    'different pages are apart',
    () => {
      const { attach } = SharedPages.prototype;
      jest.spyOn(SharedPages.prototype, 'attach').mockImplementation(function (process, id, wish) {
        return id > 9 ? -Errno.EINVAL : attach.call(this, process, 0, wish);
      });
    },
  ],
  [
    'shmrm does nothing',
    'a marked page is zeroed',
    () =>
      jest
        .spyOn(call('shmrm'), 'handler')
        .mockImplementation((_kernel, _caller, id) => (id > 9 ? -Errno.EINVAL : 0)),
  ],
  [
    'gettime runs fast',
    'the top line shows 60 FPS',
    () => jest.spyOn(call('gettime'), 'handler').mockImplementation(({ scheduler }) => scheduler.ticks * 2),
  ],
  [
    'fork leaves the TLB stale',
    'a stack of its own',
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
    'firing scores',
    () => jest.spyOn(call('set_keyboard_mode'), 'handler').mockReturnValue(0),
  ],
];

test.each(FAULTS.map((fault, i) => [i + 1, ...fault]))(
  'milestone %i fails when %s',
  (number, _, rule, sabotage) => {
    sabotage();
    expect(judge(MILESTONES[number - 1], (path, options) => bootKernel(built(path), options))).toContain(
      rule,
    );
  },
);

test('a failed milestone loses its points in the table, and the status is 1', () => {
  let table = '';
  jest.spyOn(output, 'printOut').mockImplementation((text) => (table += text));
  for (const slow of [MILESTONES[5], MILESTONES[7]]) jest.spyOn(slow, 'examine').mockReturnValue();
  FAULTS[4][2]();
  expect(check()).toBe(1);
  expect(table).toMatch(/shmdt and shmrm +0\/2 .*FAIL.*zeroed[^]*Total +8\/10/);
});
