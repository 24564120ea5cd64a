import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { keystrokeNamed } from '../../../lib/abi/key-names';
import { Color } from '../../../lib/abi/screen';
import { sourceReader } from '../../../lib/cli/inputs/sources';
import { FunctionKey } from '../../../lib/inspector/controls';
import { bootKernel } from '../../../lib/kernel/boot';
import { makeReport } from '../../../lib/target/report';
import { scratchFolder } from '../../support/cli';
import { compileSource } from '../../support/programs';
import { built, UNCOVERED, watch } from '../../inspector/watch';

const {
  help: HELP,
  page: PAGE,
  line: LINE,
  over: OVER,
  pause: PAUSE,
  slow: SLOW,
  step: STEP,
  frame: FRAME,
  event: EVENT,
} = FunctionKey;
const BACK = true;
const TITLES = [
  'Kernel',
  'Source',
  'Processes',
  'Who had the CPU',
  'Events',
  'Memory',
  'Shared pages',
  'Keyboard buffer',
];
const shownLine = (text) => /\d► +(.*?) {2}/.exec(text)?.[1];

test('at 80x24, a fork and then its copy-on-write fault are each seen whole on one page', () => {
  const { kernel, view, press, text } = watch(built('examples/fork'));
  expect([view.speed, kernel.machine.cpu.instructions]).toEqual([0, 0]);
  expect(text()).toMatch(/eip 00100000[^]*►100000 /);
  expect(text()).toMatch(/■ 20 private +C 0 COW +S 10 shared +x 1 code +T 2 tables/);

  press(EVENT);
  expect(text(80, 24)).toContain('PID 1 forked 1001: 20 pages now COW in both, none copied');
  expect(text(80, 24).match(/ code x data C+ heap C+ stack C /g)).toHaveLength(2);
  expect(shownLine(text(80, 24))).toBe('const pid = fork();');
  expect(text()).toMatch(/CPU: PID 1 in fork\+\d+[^]*eax 000003E9[^]*int +\$0x80[^]*►/);

  press(EVENT);
  const page = text(80, 24);
  expect(page).toMatch(/PID 1 wrote 0x11BF\w\w: COW, frame 288 \(2 users\) copied to 291/);
  expect(page).toMatch(/Pages of each process *\n +1 .* stack \* *\n1001 .* stack C *\nFrames/);
  expect(page).toMatch(/PID 1's stack page 0x11B000 is frame 291, writable\. *\nNobody else maps/);

  press(EVENT, BACK);
  press(EVENT, BACK);
  expect(text(80, 24)).not.toContain('copied to 291');
});

test('picking a page shows its frame and who else maps it, and takes keys from the machine until Esc', () => {
  const { press, text, type } = watch(built('examples/fork'));
  press(EVENT);
  expect(type('left', 'tab', 'right')).toEqual([false, true, true]);
  expect(text()).toMatch(
    /PID 1's data page 0x109000 is frame 270, copy-on-write\.[^]*Also mapped by PID 1001 at 0x109000\./,
  );
  type('tab');
  expect(text()).toContain('Source: PID 1001 in main');
  expect(text()).toContain("PID 1001's data page 0x109000 is frame 270");
  type('d');
  expect(text()).toContain('Source: PID 1001 in fork (lib/libc/index.ts');
  expect(type('esc', 'left')).toEqual([true, false]);
});

test("it stops before a crash, and the tour's way back finds the write that caused it", () => {
  const { kernel, target, view, goOn, press, text, type } = watch(built('examples/overrun'));
  goOn(1);
  expect([view.atCrash, kernel.listProcesses().map(({ pid }) => pid)]).toEqual([true, [1, 1001]]);
  expect(text(80, 24)).toContain('PID 1 killed: index 25 is out of range for length 6');
  expect(shownLine(text(80, 24))).toBe('const square = words[words[TAIL]];');
  expect(text(80, 24)).toMatch(/►take \(.*overrun.ts:\d+\) *\n main /);

  type('tab', '0');
  const tail = () => /000 00000001 00000004 00000009 00000010 (\w{8})/.exec(text())?.[1];
  expect(tail()).toBe('00000019');
  type('tab', '0');
  for (let steps = 0; steps < 20 && tail() !== '00000000'; steps++) press(LINE, BACK);
  expect([target.runningPid, shownLine(text())]).toEqual([1001, 'words[head] = n * n;']);
});

test('it stays open at the end, can go back from there, and leaves with F5', () => {
  const { target, view, goOn, press, text } = watch(built('examples/hello'));
  goOn(1);
  expect(view.speed).toBe(0);
  expect(text(80, 24)).toMatch(/Every process has ended[^]*PID 1 ended: \d+ frames freed/);
  press(LINE, BACK);
  expect(text()).toMatch(/Source: PID 1 in main/);
  goOn(1);
  press(PAUSE);
  expect([target.ended, view.speed]).toEqual([true, 1]);
});

test('it steps by lines, into calls or over them, and marks a breakpoint', () => {
  const { target, goOn, press, text } = watch(built('examples/overrun'));
  target.breakAt('take');
  goOn(1);
  expect(text()).toMatch(/•\d+► +while \(words\[WAITING\] === 0\)[^]*BREAKPOINT/);
  const lines = [OVER, OVER, [OVER, BACK]].map((key) => (press(...[key].flat()), shownLine(text())));
  expect(lines).toEqual([
    'const square = words[words[TAIL]];',
    'words[TAIL] = (words[TAIL] + 1) % SLOTS;',
    'const square = words[words[TAIL]];',
  ]);
});

test('it steps by an instruction and by a frame, slows down and goes on', () => {
  const { kernel, view, press } = watch(built('examples/keys'));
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

test('it follows a key from the interrupt to read, and leaves out the chatter of each frame', () => {
  const { kernel, goOn, press, text } = watch(built('examples/keys'));
  goOn(2.01);
  kernel.machine.keyboard.tap(keystrokeNamed('x'));
  press(STEP);
  expect(text()).toMatch(/Head 1 +Tail 0 +keys 1\/256 *\n.* x +··.*\n.* T +H/);
  press(FRAME);
  expect(text()).toContain('Head 1  Tail 1  keys 0/256');
  expect(text().match(/2\.\d{3} (PID|key).*?(?= {2})/g)).toEqual([
    '2.010 keyboard interrupt: X down (0x2D) stored in slot 0',
    '2.017 PID 1 read 1 byte from the keyboard buffer',
  ]);
});

test('it shows shared pages with their mappings and marks, and tells of failures', () => {
  const { goOn, text } = watch(
    compileSource(`import { fork, shmat, shmdt, shmrm, wait_frame } from 'zeos-galaxian/libc';
      export function main(): void { shmat(1, 0); if (fork() === 0) shmrm(1); else shmdt(4); for (;;) wait_frame(); }`),
  );
  goOn(0.1);
  expect(text()).toMatch(/mappings +0 +2 +0 [^]*mark +- +rm +- /);
  for (const told of [
    'PID 1 attached shared page 1 (frame 257) at 0x11C000',
    'PID 1001 marked shared page 1',
    'PID 1 called shmdt: EINVAL',
  ]) {
    expect(text()).toContain(told);
  }
  expect(text()).toContain('program.ts cannot be found');
});

test('no rate is shown before it has been measured, and a share is that of the instructions run', () => {
  const { kernel, goOn, press, text } = watch(built('galaxian/main'), { mips: 5 });
  press(EVENT);
  expect(text()).toMatch(/ 1 running +- [^]*FPS +- [^]*calls\/s +- /);
  goOn(1.5);
  const share = Math.round((100 * kernel.processes.find(1001).instructions) / kernel.machine.clock.now);
  expect(text()).toMatch(new RegExp(`1001 (ready|blocked|running) +${share}% +\\d+ +\\d+ \\w+`));
  expect(text()).toMatch(new RegExp(`calls/s +${Math.round(kernel.journal.counters.calls / 1.5)} `));
  expect(text()).toMatch(
    /Who had the CPU: the last 100 ms.*\n.* 1 [·▄]+\n.*1001 [·▄█]*█[·▄█]*\n.*idle [·▄█]+/,
  );
});

test('help covers the screen until the next key', () => {
  const { press, text, type } = watch(built('examples/hello'));
  press(HELP);
  expect(text(80, 23)).toMatch(/F3 +a line[^]*backwards[^]*C +copy-on-write[^]*Any key closes/);
  expect(type('x')).toEqual([true]);
  expect(text(80, 23)).not.toContain('Any key closes');
});

describe.each([false, true])('paused: %s', (paused) => {
  // prettier-ignore
  const sizes = [[80, 23], [80, 40], [119, 24], [120, 40], [200, 55]];

  test.each(sizes)(
    'in %ix%i, its pages show every panel, legibly, and leave the screen alone as far as they can',
    (columns, height) => {
      const { press, rows, canvas } = watch(built('examples/shm'));
      press(EVENT);
      if (!paused) press(PAUSE);
      const isLarge = columns >= 119 || height >= 38;
      const pages = Array.from({ length: 6 }, () => {
        press(PAGE);
        const { characters, attributes } = canvas(columns, height);
        const dark = characters.filter((_, i) => attributes[i] === Color.DarkGray);
        expect(String.fromCharCode(...dark)).toMatch(/^[─· ]*$/);
        return rows(columns, height);
      });
      for (const page of pages) {
        expect(page.slice(0, isLarge ? 25 : 1).every((row) => row.startsWith(UNCOVERED.repeat(80)))).toBe(
          true,
        );
        expect(page.join('\n')).toContain('F2 page');
      }
      const all = pages.flat().join('\n');
      const titles = paused ? [...TITLES, 'Backtrace', 'CPU', 'Page'] : TITLES;
      expect(titles.filter((title) => all.includes(`─ ${title}`))).toEqual(titles);
      expect(all).toMatch(/F9 event[^]*(PAUSED|RUNNING)/);
    },
  );
});

test('a large window gives free frames no rows of their own', () => {
  const rows = watch(built('examples/hello')).rows();
  expect(
    rows.filter((row) => /\d+ [·■CSxT]{64}/.test(row) && /·{8}/.test(row) && !/idle| 1 ·/.test(row)),
  ).toHaveLength(1);
});

test('it copes with hundreds of processes', () => {
  const { goOn, text } = watch(
    compileSource(`import { fork, wait_frame } from 'zeos-galaxian/libc';
      export function main(): void { while (fork() > 0) {} for (;;) wait_frame(); }`),
    { tasks: 300, frames: 5000 },
  );
  goOn(0.1);
  expect(text()).toMatch(/and \d+ more processes/);
});

test('watching and stepping, both ways, never change what a program does', () => {
  const plain = bootKernel(built('galaxian/main'));
  const { target, goOn, press, rows } = watch(built('galaxian/main'));
  for (const key of [EVENT, EVENT, STEP, [STEP, BACK], EVENT, FRAME, LINE, FRAME, [FRAME, BACK], OVER]) {
    press(...[key].flat());
    rows();
  }
  goOn(2);
  plain.runUntil(2);
  expect(makeReport(target)).toEqual(makeReport(plain));
});

describe('sources', () => {
  const { path, put } = scratchFolder();
  const read = (name) => sourceReader([path])({ path: name });

  test.each([
    ['utf8', ''],
    ['utf8', '\ufeff'],
    ['latin1', ''],
    ['utf16le', '\ufeff'],
  ])('are read from %s', (encoding, mark) => {
    expect(read(put('a.c', Buffer.from(`${mark}// año\r\n\tx;\r\n`, encoding)))).toEqual([
      '// año',
      '    x;',
    ]);
  });

  test('are found in a build that has been moved', () => {
    put('include/list.h', 'moved');
    expect(read('/elsewhere/zeos/include/list.h')).toEqual(['moved']);
  });

  test('are never any other kind of file, even through a link', () => {
    symlinkSync(join(path, put('notes.txt', 'private')), join(path, 'link.c'));
    expect([read('notes.txt'), read('link.c')]).toEqual([undefined, undefined]);
  });
});
