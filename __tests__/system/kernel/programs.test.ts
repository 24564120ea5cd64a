/* The kernel's rules as user programs see them. */
import { keystrokeNamed } from '../../../lib/abi/key-names';
import { bootKernel } from '../../../lib/kernel/boot';
import { checkInvariants } from '../../support/invariants';
import { compileSource } from '../../support/programs';

const PRELUDE = `
import { bytesAt, errno, exit, fork, get_stats, getpid, gettime, print, printNumber, read, sched_yield, shmat,
  shmdt, shmrm, wait_frame, wordsAt } from 'zeos-galaxian/libc';
const memory = new Int32Array(4096);
const stats = new Int32Array(7);
function say(n: number): void { printNumber(n); print(' '); }
function sayStats(pid: number): void { get_stats(pid, stats); for (const n of stats) say(n); }
function spinUntil(tick: number): void { while (gettime() < tick) for (let i = 0; i < 500; i++); }
`;

/** Runs `body` as main, and gives what was printed. Every program must end, and give back every frame. */
function run(body, { keys = '', deaths = 0, ...options } = {}) {
  const kernel = bootKernel(compileSource(`${PRELUDE} export function main(): void { ${body} }`), {
    mips: 1,
    ...options,
  });
  let output = '';
  kernel.journal.onText = (text) => (output += text);
  for (const key of keys) kernel.machine.keyboard.tap(keystrokeNamed(key));
  kernel.runUntil(10);
  expect(kernel.journal.deaths).toHaveLength(deaths);
  expect([kernel.ended, kernel.mm.frames.free]).toEqual([true, kernel.mm.frames.total - 10]);
  checkInvariants(kernel);
  return output.trim();
}

describe('fork', () => {
  test('returns twice, and the parent goes on first', () => {
    expect(run('say(getpid()); say(fork()); say(getpid());')).toBe('1 1001 1 0 1001');
  });

  test("read into a copy-on-write buffer does not reach the other process's", () => {
    const body = `const b = new Uint8Array(9000);
      if (fork() > 0) say(read(bytesAt(0x10c000 - 1, 2), 2));
      say(bytesAt(0x10c000 - 1, 2)[0]); say(bytesAt(0x10c000 - 1, 2)[1]); say(b.length);`;
    expect(run(body, { keys: 'ab' })).toBe('2 97 98 9000 0 0 9000');
  });

  test("get_stats into two copy-on-write pages does not reach the other process's", () => {
    const body = `const view = wordsAt(0x110000 - 24, 7);
      if (fork() > 0) get_stats(1, view);
      say(view[5]); say(view[6]);`;
    expect(run(body)).toBe('1 10 0 0');
  });

  test('a second child after the first has exited sees the parent, not its sibling', () => {
    const body = `memory[0] = 1;
      if (fork() === 0) { memory[0] = 2; memory[2000] = 2; exit(); }
      sched_yield(); memory[0] = 3;
      const second = fork();
      if (second > 0) { memory[0] = 4; memory[2000] = 4; }
      say(second); say(memory[0]); say(memory[2000]);`;
    expect(run(body)).toBe('1002 4 4 0 3 0');
  });

  test('three generations each keep their own, in whatever order they end', () => {
    const body = `memory[0] = 1; memory[2000] = 1;
      if (fork() === 0) {
        memory[0] = 2;
        if (fork() === 0) { sched_yield(); memory[2000] += 2; } else memory[0] = 5;
      }
      say(getpid()); say(memory[0]); say(memory[2000]);`;
    expect(run(body)).toBe('1 1 1 1001 5 1 1002 2 3');
  });

  test('with no slot or no frame it fails, sets errno, and the parent goes on', () => {
    const body = 'say(fork()); say(errno());';
    expect(run(body, { tasks: 2 })).toBe('-1 12');
    expect(run(body, { frames: 34 })).toBe('-1 11');
  });

  test('with no frame for a copy, the writer alone dies', () => {
    const body = 'if (fork() === 0) memory.fill(1); else sched_yield(); say(getpid()); say(memory[0]);';
    expect(run(body, { frames: 37, deaths: 1 })).toBe('1 0');
  });

  test('a thousand children, one after the other, leak nothing', () => {
    const body = `for (let i = 0; i < 1000; i++) { if (fork() === 0) { memory[i * 4] = 1; exit(); } sched_yield(); }
      say(fork() > 0 ? 1 : getpid());`;
    expect(run(body)).toBe('1 2001');
  });
});

describe('shared pages', () => {
  test('start as zeros, stay shared across fork, and outlast the exit of their last user', () => {
    const body = `if (fork() === 0) {
        const words = wordsAt(shmat(2, 0), 1024); say(words[1023]);
        if (fork() === 0) words[1023] += 40; else words[1023] = 2;
        exit();
      }
      sched_yield(); sched_yield(); say(wordsAt(shmat(2, 0), 1024)[1023]);`;
    expect(run(body)).toBe('0 42');
  });

  test.each([
    ['exit', 'exit();', 0],
    ['a kill', 'wordsAt(0x200000, 1)[0] = 1;', 1],
  ])('%s detaches as shmdt would, so the last one zeroes a marked page', (_, ending, deaths) => {
    const body = `const at = shmat(0, 0); wordsAt(at, 1)[0] = 7; shmrm(0);
      if (fork() === 0) { say(wordsAt(at, 1)[0]); ${ending} }
      shmdt(at); sched_yield(); say(wordsAt(shmat(0, 0), 1)[0]);`;
    expect(run(body, { deaths })).toBe('7 0');
  });

  test('a mark waits for the last of several mappings, and is then spent', () => {
    const body = `const a = shmat(0, 0); const b = shmat(0, 0); const word = wordsAt(a, 1);
      word[0] = 1; shmrm(0); shmdt(b); say(word[0]);
      shmdt(a); shmat(0, a); say(word[0]);
      word[0] = 2; shmdt(a); shmat(0, a); say(word[0]);
      shmdt(a); shmrm(0); shmat(0, a); say(word[0]);
      word[0] = 3; shmdt(a); shmat(0, a); say(word[0]);`;
    expect(run(body)).toBe('1 0 2 0 3');
  });

  test('read may write into one', () => {
    const body = 'const page = bytesAt(shmat(0, 0), 9); if (fork() > 0) read(page, 9); else say(page[0]);';
    expect(run(body, { keys: 'a' })).toBe('97');
  });
});

describe('scheduling', () => {
  test('yield with one process returns to it', () => {
    expect(run('say(sched_yield()); say(sched_yield()); say(getpid());')).toBe('0 0 1');
  });

  test('yield goes round in order', () => {
    const body = 'if (fork() > 0) fork(); for (let i = 0; i < 2; i++) { say(getpid()); sched_yield(); }';
    expect(run(body)).toBe('1 1001 1002 1 1001 1002');
  });

  test('the timer takes the CPU from an endless loop after ten ticks', () => {
    const body = `const flag = wordsAt(shmat(0, 0), 1);
      if (fork() > 0) { while (flag[0] === 0); } else { flag[0] = 1; say(gettime()); spinUntil(25); }
      say(gettime());`;
    expect(run(body)).toBe('10 20 25');
  });

  test('wait_frame returns 60 times a second, and the timer ticks at --hz', () => {
    const body = 'for (let i = 0; i < 301; i++) wait_frame(); say(gettime());';
    expect([run(body), run(body, { hz: 100 })]).toEqual(['91', '501']);
  });

  test('get_stats books each tick to one state', () => {
    const body = `if (fork() === 0) { spinUntil(14); exit(); }
      spinUntil(17);
      while (gettime() < 22) wait_frame();
      sayStats(1);`;
    const [user, system, blocked, ready, elapsed, scheduled, quantum] = run(body).split(' ').map(Number);
    expect([user + system, blocked, ready, elapsed, quantum]).toEqual([13, 5, 4, 22, 10]);
    expect(scheduled).toBeGreaterThan(15);
  });

  test('get_stats counts the quantum down, knows idle, and forgets the dead', () => {
    const body = `spinUntil(3); get_stats(1, stats); say(stats[6]);
      while (gettime() < 8) wait_frame();
      say(get_stats(0, stats)); say(stats[1]); say(stats[4]);
      if (fork() === 0) exit();
      sched_yield(); say(get_stats(1001, stats)); say(errno());`;
    expect(run(body)).toBe('7 0 5 8 -1 3');
  });

  test('a tick that falls on a system call is a system tick', () => {
    const [user, system] = run('while (gettime() < 2000); sayStats(1);', { hz: 9973 }).split(' ').map(Number);
    expect(system).toBeGreaterThan(0);
    expect(user).toBeGreaterThan(system);
  });
});
