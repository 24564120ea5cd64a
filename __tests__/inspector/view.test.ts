import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { keystrokeNamed } from '../../lib/abi/key-names';
import { BUILT } from '../../lib/cli/shipped-programs';
import { bootKernel } from '../../lib/kernel/boot';
import { makeReport } from '../../lib/target/report';
import { Canvas } from '../../lib/terminal/canvas';
import { DebugView } from '../../lib/inspector/view';
import { Puppet } from '../support/puppet';

const [PAGE, PAUSE, SLOW, STEP, FRAME, EVENT] = [2, 5, 6, 7, 8, 9];
const TITLES = ['Kernel', 'CPU', 'Processes', 'Events', 'Memory', 'Shared pages', 'Keyboard buffer'];
/** Stands for the machine's screen, so that a test can see what the view covers. */
const UNCOVERED = '░';

const bootShipped = (path, options = {}) => bootKernel(readFileSync(join(BUILT, `${path}.elf`)), options);

function watch(kernel, paused = true) {
  const view = new DebugView(kernel, paused);
  const press = (key) => {
    view.onFunctionKey(key);
    if (key === EVENT) kernel.runUntil(kernel.machine.clock.seconds + 1);
  };
  const rows = (columns = 160, height = 50) => {
    const canvas = new Canvas(columns, height);
    for (let y = 0; y < 25; y++) canvas.print(0, y, UNCOVERED.repeat(80), 7);
    view.draw(canvas, view.placeScreen(columns, height), 60);
    return Array.from({ length: height }, (_, y) =>
      String.fromCharCode(...canvas.characters.subarray(y * columns, (y + 1) * columns)),
    );
  };
  return { view, press, rows, text: (...size) => rows(...size).join('\n') };
}

test('from a pause at the first instruction, it stops at the fork and then at the fault that copies a page', () => {
  const kernel = bootShipped('examples/fork');
  const { view, press, text } = watch(kernel);
  expect([view.speed, kernel.machine.cpu.instructions]).toEqual([0, 0]);
  expect(text()).toMatch(/eip 00100000[^]*►100000 /);
  expect(text()).toMatch(/■ 20 private +C 0 COW +S 10 shared +x 1 code +T 2 tables +· 735 free/);

  press(EVENT);
  expect(view.speed).toBe(0);
  expect(text()).toContain('1 forked 1001: 20 pages now COW in both, none copied');
  expect(text()).toMatch(/eax 000003E9[^]*1 in fork\+\d+[^]*int +\$0x80[^]*►/);
  expect(text().match(/108000 C{20}/g)).toHaveLength(2);

  press(EVENT);
  expect(text()).toMatch(/1 wrote 0x11BF\w\w: COW, frame 288 \(2 users\) copied to 291/);
  expect(text()).toMatch(/108000 C{19}\*[^]*108000 C{20}/);
  expect(text()).toMatch(/COW faults +1 +fatal faults +0 +pages copied +1/);
});

test('it shows a killed process as it was, and stays when the last one has ended', () => {
  const kernel = bootShipped('examples/crash');
  const { view, press, text } = watch(kernel);
  while (kernel.journal.deaths.length === 0) press(EVENT);
  expect(text()).toMatch(/1001 was killed in useAfterDetach\+\d+[^]*►\w+ mov/);
  expect(text()).toMatch(/ 0 ready +0\.0% +\(idle\)/);
  while (!kernel.ended) press(EVENT);
  expect(view.speed).toBe(0);
  expect(text()).toMatch(/Every process has ended[^]*1 ended: \d+ frames freed/);
});

test('it steps by an instruction and by a frame, slows down and goes on', () => {
  const kernel = bootShipped('examples/keys');
  const { view, press } = watch(kernel, false);
  const { cpu, clock } = kernel.machine;
  press(STEP);
  expect([view.speed, cpu.instructions]).toEqual([0, 1]);
  press(FRAME);
  press(FRAME);
  expect(clock.seconds).toBeCloseTo(2 / 60, 6);
  expect([SLOW, SLOW, PAUSE, PAUSE, SLOW].map((key) => (press(key), view.speed))).toEqual([
    1 / 4,
    1 / 16,
    0,
    1 / 16,
    1,
  ]);
});

test('a step from idle runs the first instruction after the wait', () => {
  const kernel = bootShipped('examples/keys');
  kernel.runUntil(0.01);
  const before = kernel.machine.cpu.instructions;
  watch(kernel).press(STEP);
  expect([kernel.scheduler.currentPid, kernel.machine.cpu.instructions]).toEqual([1, before + 1]);
});

test('it follows a key from the interrupt to read, and leaves out the chatter of each frame', () => {
  const kernel = bootShipped('examples/keys');
  const { press, text } = watch(kernel);
  kernel.runUntil(2.01);
  kernel.machine.keyboard.tap(keystrokeNamed('x'));
  press(STEP);
  expect(text()).toMatch(/Head 1 +Tail 0 +keys 1\/256 *\n.* x +··.*\n.* T +H/);
  press(FRAME);
  expect(text()).toContain('Head 1  Tail 1  keys 0/256');
  expect(text().match(/2\.\d{3} \w{1,}(?<! s) .*\w/g)).toEqual([
    '2.010 keyboard interrupt: X down (0x2D) stored in slot 0',
    '2.017 1 read 1 byte from the keyboard buffer',
  ]);
});

test('it shows shared pages with their mappings and marks, and tells of failures and deaths', () => {
  const puppet = new Puppet();
  const { text } = watch(puppet.kernel);
  puppet.call(1, 'shmat', 1, 0);
  puppet.call(puppet.call(1, 'fork'), 'shmrm', 1);
  puppet.call(1, 'shmdt', 4);
  puppet.store(puppet.call(1, 'fork'), 0, 0);
  expect(text()).toMatch(/mappings +0 +2 +0 [^]*mark +- +rm +- /);
  for (const told of [
    '1 attached shared page 1 (frame 257) at 0x11C000',
    '1001 marked shared page 1',
    '1 called shmdt: EINVAL',
    'PID 1002 killed',
  ]) {
    expect(text()).toContain(told);
  }
});

test('the share of the CPU is that of the instructions run', () => {
  const kernel = bootShipped('galaxian/main', { mips: 5 });
  const { text } = watch(kernel, false);
  kernel.runUntil(0.9);
  const share = Math.round((100 * kernel.processes.find(1001).instructions) / kernel.machine.clock.now);
  expect(text()).toMatch(new RegExp(`1001 (ready|blocked|running) +${share}% +\\d+ +\\d+ \\w+`));
});

describe.each([false, true])('paused: %s', (paused) => {
  const sizes = [
    [80, 24],
    [80, 25],
    [100, 30],
    [80, 40],
    [119, 24],
    [120, 30],
    [132, 43],
    [160, 50],
    [300, 90],
  ];

  test.each(sizes)(
    'in %ix%i, its pages show every panel and its keys, and leave the screen alone as far as they can',
    (columns, height) => {
      const kernel = bootShipped('examples/shm');
      const { press, rows } = watch(kernel, paused);
      kernel.step();
      const pages = Array.from({ length: 8 }, () => (press(PAGE), rows(columns, height)));
      const isLarge = columns >= 119 || height >= 38;
      for (const page of pages) {
        expect(page.slice(0, isLarge ? 25 : 1).every((row) => row.startsWith(UNCOVERED.repeat(80)))).toBe(
          true,
        );
        expect(page.join('\n')).toMatch(/FPS +60[^]*COW faults[^]*F2 page/);
      }
      const all = pages.flat().join('\n');
      expect(TITLES.filter((title) => all.includes(`─ ${title} ─`))).toEqual(
        TITLES.filter((title) => paused || title !== 'CPU'),
      );
      for (const key of [SLOW, STEP, FRAME, EVENT]) expect(all.match(/F\d /g)).toContain(`F${key} `);
    },
  );
});

test('a large window has a cell for each of the 768 frames', () => {
  const grid = watch(bootShipped('examples/hello'))
    .rows()
    .slice(27)
    .map((row) => /^ *\d+ ([·■CSxT]+)/.exec(row)?.[1] ?? '');
  expect(grid.join('')).toHaveLength(768);
});

test('it copes with hundreds of processes, and with none', () => {
  const puppet = new Puppet({ tasks: 300, frames: 5000 });
  const { press, text } = watch(puppet.kernel);
  for (let i = 0; i < 200; i++) puppet.call(1, 'fork');
  expect(text()).toMatch(/and \d+ more processes/);
  for (const { pid } of puppet.kernel.processes.all()) puppet.call(pid, 'exit');
  press(STEP);
  expect(text()).toContain('Every process has ended');
});

test('watching and stepping never change what a program does', () => {
  const [plain, watched] = [bootShipped('galaxian/main'), bootShipped('galaxian/main')];
  const { press, rows } = watch(watched);
  for (const key of [EVENT, EVENT, STEP, STEP, EVENT, FRAME, EVENT, FRAME, STEP, FRAME]) {
    press(key);
    rows();
  }
  watched.runUntil(3);
  plain.runUntil(3);
  expect(makeReport(watched)).toEqual(makeReport(plain));
});
