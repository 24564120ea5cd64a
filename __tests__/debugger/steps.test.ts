import { keystrokeNamed } from '../../lib/abi/key-names';
import { compileSource } from '../support/programs';
import { debug, go, lineOf, runFor } from './support/driving';

const SOURCE = `import { fork, nvram_get, nvram_set, print, read, sched_yield, set_voice, shmat, wait_frame, wordsAt } from 'zeos-galaxian/libc';
const key = new Uint8Array(1);
let total = 0;
function sum(n: number): number {
  if (n === 0) return 0; // first
  return n + sum(n - 1); // recurse
}
function child(): void {
  wordsAt(shmat(1, 0x300000), 1)[0] = 5; // share
  total = 100 % (total - 7); // divide
}
export function main(): void { // main
  shmat(1, 0x200000); // attach
  total = sum(3); // call
  const pid = fork(); // fork
  total++; // copy
  if (pid === 0) child(); // branch
  while (read(key, 1) === 0) wait_frame(); // wait
  nvram_set(0, nvram_get(0) + key[0]); // save
  set_voice(0, 440, 5);
  print('done');
  if (key[0] === 115) for (;;); // spin
  sched_yield();
} // last`;
const elf = compileSource(SOURCE);
const LINES = SOURCE.split('\n');
const CHILD = 1001;

const lineNamed = (name) => LINES.findIndex((line) => line.endsWith(`// ${name}`)) + 1;
const place = (debuggee, pid = undefined) => LINES[lineOf(debuggee, pid) - 1].split('// ')[1] ?? 'elsewhere';
const tap = ({ machine }, name) => machine.keyboard.tap(keystrokeNamed(name));

function stoppedAt(name, options = {}) {
  const debuggee = debug(elf, options);
  debuggee.breakAt(`program.ts:${lineNamed(name)}`);
  while (go(debuggee, 'breakpoint').reason === 'crash');
  debuggee.lookout.breakpoints.clear();
  return debuggee;
}

function walk(debuggee, stride, direction, count, pid = undefined) {
  const places = Array.from(
    { length: count },
    () => (go(debuggee, stride, direction, pid), place(debuggee, pid)),
  );
  return places.filter((name) => name !== 'elsewhere');
}

describe('lines', () => {
  test('a step over calls passes recursion and libc, both ways', () => {
    const debuggee = stoppedAt('attach');
    const start = debuggee.machine.clock.now;
    expect(walk(debuggee, 'over', 'forwards', 4)).toEqual(['call', 'fork', 'copy', 'branch']);
    expect(walk(debuggee, 'over', 'backwards', 4)).toEqual(['copy', 'fork', 'call', 'attach']);
    expect(debuggee.machine.clock.now).toBe(start);
  });

  test('a step by line enters a function at its start, and backwards at its end', () => {
    const debuggee = stoppedAt('call');
    expect(walk(debuggee, 'line', 'forwards', 3)).toEqual(['first', 'recurse']);
    expect(walk(debuggee, 'line', 'backwards', 3)).toEqual(['first', 'call']);
    go(debuggee, 'over');
    expect(walk(debuggee, 'line', 'backwards', 3).slice(0, 2)).toEqual(['call', 'recurse']);
  });

  test("a waiting process can be stepped, and back through its birth into its parent's past", () => {
    const debuggee = stoppedAt('branch');
    go(debuggee, 'over', 'forwards', CHILD);
    go(debuggee, 'over', 'forwards', CHILD);
    expect([debuggee.runningPid, place(debuggee)]).toEqual([CHILD, 'copy']);
    go(debuggee, 'over', 'backwards', CHILD);
    expect([debuggee.runningPid, place(debuggee)]).toEqual([1, 'fork']);
  });

  test.each(['line', 'over'])('a step by %s enters main from before it, and from after the end', (stride) => {
    const debuggee = debug(elf);
    expect(walk(debuggee, stride, 'forwards', 1)).toEqual([expect.stringMatching(/main|attach/)]);
    tap(debuggee, 'a');
    while (go(debuggee, 'breakpoint').reason !== 'end');
    expect(walk(debuggee, stride, 'backwards', 1)).toEqual(['last']);
  });

  test('a line that never ends can be given up', () => {
    const debuggee = debug(elf);
    tap(debuggee, 's');
    debuggee.breakAt(`program.ts:${lineNamed('spin')}`);
    go(debuggee, 'breakpoint');
    debuggee.lookout.breakpoints.clear();
    expect(go(debuggee, 'line', 'forwards', 1, 0.0001)).toBeUndefined();
    debuggee.pause();
    expect([debuggee.stop.reason, place(debuggee)]).toEqual(['pause', 'spin']);
  });
});

describe('stops', () => {
  test('an unknown place is refused in one line', () => {
    expect(() => debug(elf).breakAt('nowhere')).toThrow(/^--break nowhere: there is no such function.*$/);
    expect(() => debug(elf).breakAt('other.ts:3')).toThrow(/^--break other.ts:3: no file of that name.*$/);
  });

  test('a breakpoint is met once by each process, though its instruction faults and runs again', () => {
    const debuggee = stoppedAt('copy');
    expect(go(debuggee, 'event').event).toMatchObject({ event: 'cow', pid: 1 });
    const store = debuggee.machine.cpu.eip;
    go(debuggee, 'breakpoint', 'backwards');
    debuggee.lookout.breakpoints.add(store);
    const stops = [1, 2, 3].map(() => go(debuggee, 'breakpoint'));
    expect(stops.map(({ reason, pid }) => `${reason} ${pid}`)).toEqual([
      'breakpoint 1',
      'breakpoint 1001',
      'crash 1001',
    ]);
  });

  test('a crash stops before anything is freed, from either side, and happens on going on', () => {
    const debuggee = debug(elf);
    const expectCrash = (stop) => {
      expect(stop).toMatchObject({ reason: 'crash', pid: CHILD });
      expect([place(debuggee), debuggee.journal.deaths.length]).toEqual(['divide', 0]);
    };
    expectCrash(go(debuggee, 'breakpoint'));
    runFor(debuggee, 0.1);
    expect(debuggee.listProcesses().map(({ pid }) => pid)).toEqual([1]);
    expectCrash(go(debuggee, 'breakpoint', 'backwards'));
    expect(go(debuggee, 'breakpoint', 'backwards').reason).toBe('start');
    expectCrash(go(debuggee, 'breakpoint'));
  });

  test('a jump to where there is no code stops too', () => {
    const debuggee = stoppedAt('call');
    debuggee.change(() => (debuggee.machine.cpu.eip = 0x7000));
    expect(go(debuggee, 'breakpoint').reason).toBe('crash');
    expect([debuggee.machine.cpu.eip, debuggee.ended]).toEqual([0x7000, false]);
    expect([go(debuggee, 'breakpoint').reason, debuggee.ended]).toEqual(['end', true]);
  });

  test('events and frames are the same both ways', () => {
    const debuggee = debug(elf);
    const visit = (stride, direction) => (go(debuggee, stride, direction), debuggee.machine.clock.now);
    const events = [1, 2, 3].map(() => visit('event', 'forwards'));
    expect([1, 2].map(() => visit('event', 'backwards'))).toEqual([events[1], events[0]]);
    while (go(debuggee, 'frame').reason === 'crash');
    expect([visit('frame', 'forwards'), visit('frame', 'backwards')]).toEqual([1_666_667, 833_333]);
  });

  test("a watchpoint sees a shared page under another address, and the kernel's own stores", () => {
    const debuggee = stoppedAt('fork');
    debuggee.lookout.watchpoints = [{ address: 0x200000, length: 4, access: 'write', pid: 1 }];
    expect(go(debuggee, 'breakpoint')).toMatchObject({ reason: 'watchpoint', pid: CHILD });
    expect(go(debuggee, 'breakpoint', 'backwards').reason).toBe('watchpoint');
    expect([place(debuggee), debuggee.listProcesses()[0].space.readWord(0x200000)]).toEqual(['share', 0]);

    let buffer;
    debuggee.journal.on('syscall', ({ name, args }) => name === 'read' && (buffer = args[0]));
    debuggee.lookout.watchpoints = [];
    while (buffer === undefined) go(debuggee, 'frame');
    debuggee.lookout.watchpoints = [{ address: buffer, length: 1, access: 'write', pid: 1 }];
    tap(debuggee, 'a');
    expect([go(debuggee, 'breakpoint').reason, place(debuggee)]).toEqual(['watchpoint', 'wait']);
  });
});

describe('history', () => {
  function played() {
    const host = { saved: 7, writes: 0, sounds: 0, text: '' };
    const nvram = { read: () => host.saved, write: (_, value) => ((host.saved = value), host.writes++) };
    const debuggee = stoppedAt('wait', { nvram });
    debuggee.journal.onText = (text) => (host.text += text);
    debuggee.machine.sound.beforeChange = () => host.sounds++;
    while (debuggee.machine.clock.seconds < 0.05) runFor(debuggee, 0.05);
    tap(debuggee, 'a');
    expect(go(debuggee, 'breakpoint').reason).toBe('end');
    return { debuggee, host };
  }

  test('a replay has the old keys and the old NVRAM, and repeats no output, sound or score', () => {
    const { debuggee, host } = played();
    const [end, screen] = [debuggee.machine.clock.now, debuggee.machine.vga.text()];
    while (go(debuggee, 'breakpoint', 'backwards').reason !== 'start');
    debuggee.machine.outside.feed(() => debuggee.machine.mouse.moves++, false);
    while (go(debuggee, 'breakpoint').reason !== 'end');
    expect([debuggee.machine.clock.now, debuggee.machine.vga.text()]).toEqual([end, screen]);
    expect(host).toEqual({ saved: 7 + 97, writes: 1, sounds: 1, text: 'done' });
  });

  test('going on with a new key drops the old future', () => {
    const { debuggee, host } = played();
    const end = debuggee.history.endSeconds;
    for (let i = 0; i < 3; i++) go(debuggee, 'frame', 'backwards');
    tap(debuggee, 'b');
    expect(debuggee.history).toMatchObject({ inPast: true, endSeconds: end });
    go(debuggee, 'breakpoint');
    expect(debuggee.history.endSeconds).toBeLessThan(end);
    expect(host.saved).toBe(7 + 97 + 98);
  });

  test("a follower's state goes back with the machine", () => {
    const debuggee = debug(elf);
    const events = [];
    debuggee.follow(events, ({ event }) => event !== 'syscall' && events.push(event));
    for (let i = 0; i < 3; i++) go(debuggee, 'event');
    go(debuggee, 'event', 'backwards');
    expect(events).toEqual(['shmat', 'fork']);
  });

  test('it keeps within its bytes, and says where it starts', () => {
    const debuggee = stoppedAt('wait', { history: { bytes: 400_000, spacingMs: 0 } });
    while (debuggee.machine.clock.seconds < 1) runFor(debuggee, 1);
    const { bytes, startSeconds } = debuggee.history;
    expect(bytes).toBeLessThanOrEqual(400_000);
    expect(startSeconds).toBeGreaterThan(0.1);
    expect(go(debuggee, 'breakpoint', 'backwards').reason).toBe('start');
    expect(debuggee.machine.clock.seconds).toBe(startSeconds);
  });
});
