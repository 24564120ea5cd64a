import { Scancode } from '../../../lib/abi/scancodes';
import { Color } from '../../../lib/abi/screen';
import { KernelPanic } from '../../../lib/kernel/support/panic';
import type { Overlay } from '../../../lib/terminal/overlay';
import { Pacer } from '../../../lib/terminal/pacer';
import { FakeTty, start, useFakeSessions, wait } from '../../terminal/fake-tty';
import { elf } from '../../terminal/programs';

useFakeSessions();

const seconds = ({ kernel }) => kernel.machine.clock.seconds;
const frames = ({ kernel }) => Number(kernel.machine.vga.text()[0]);

/** Returns a function that makes the real clock jump, as if the host had been doing something else. */
function interruptibleClock() {
  const now = performance.now.bind(performance);
  let lost = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => now() + lost);
  return (milliseconds: number) => (lost += milliseconds);
}

describe('the window', () => {
  test.each([
    [80, 24, 0, 0],
    [80, 25, 0, 0],
    [121, 41, 20, 8],
  ])('at %ix%i the screen is at %i, %i', async (columns, rows, x, y) => {
    const { emulator } = start(elf('corners'), new FakeTty(columns, rows));
    await wait(50);
    expect(emulator.cell(x, y).glyph + emulator.cell(x + 79, y + 23).glyph).toBe('AZ');
    expect(emulator.cell(columns - 1, rows - 1).background).toBe(16);
  });

  test.each([
    [79, 24],
    [80, 22],
    [11, 1],
  ])('at %ix%i it names the size it needs, pauses, and goes on when it grows', async (columns, rows) => {
    const session = start(elf('counter'));
    await wait(500);
    session.tty.resize(columns, rows);
    const before = frames(session);
    await wait(1500);
    expect(session.emulator.text()).toContain('Needs 80x23');
    expect(frames(session)).toBe(before);

    session.tty.resize(100, 31);
    await wait(400);
    expect(Math.abs(frames(session) - before - 24)).toBeLessThanOrEqual(1);
    expect(session.emulator.lines()[3]).toBe(' '.repeat(10) + frames(session));
    expect(session.emulator.text()).not.toContain('Needs');
  });

  test.each([
    ['q', false, {}],
    ['\x1b', false, {}],
    ['q', true, undefined],
  ])('in one too small, %j with keepLastScreen %s gives %j', async (key, keepLastScreen, outcome) => {
    const session = start(elf('echo'), new FakeTty(40, 10), { keepLastScreen });
    session.tty.type(key);
    await wait(700);
    expect(session.outcome).toEqual(outcome);
  });

  test('Ctrl+L repaints what another program wrote on, whatever pen it left', async () => {
    const { tty, emulator } = start(elf('corners'), new FakeTty(), { colors: 'none' });
    await wait(1000);
    const before = emulator.text();
    emulator.print('\x1b[5;9r\x1b[41m\x1b(0Broadcast message\r\n');
    tty.type('\x0c');
    await wait(50);
    expect(emulator.text()).toBe(before);
    expect([emulator.cell(0, 0).background, emulator.cell(5, 5).background]).toEqual([-1, -1]);
  });

  test.each([
    [undefined, 3, '█'],
    [undefined, 5, '#'],
    ['unicode', 5, '█'],
    ['ascii', 3, '#'],
  ] as const)('with --glyphs %s, two glyphs that end at column %i give %s', async (glyphs, column, shown) => {
    const tty = Object.assign(new FakeTty(), { answers: false });
    start(elf('block'), tty, { glyphs });
    await wait(50);
    if (tty.written.includes('\x1b[6n')) tty.type(`\x1b[2;${column}R`);
    await wait(50);
    expect(tty.emulator.text()).toBe(shown);
  });

  test('keys typed blind into a window that is too small are not kept for later', async () => {
    const { tty, emulator } = start(elf('echo'), new FakeTty(40, 10));
    tty.type('lost');
    tty.resize(80, 25);
    await wait(50);
    tty.type('kept, all 99');
    await wait(50);
    expect(emulator.text()).toBe('kept, all 99');
  });

  test("a program's bytes only ever become glyphs, also on the screen that it leaves", async () => {
    const { tty, emulator } = start(elf('allBytes'), new FakeTty(80, 30), { keepLastScreen: true });
    await wait(50);
    expect(emulator.text()).toContain('←]0;title•←[2J');
    await wait(200);
    expect(emulator.lines()[0]).toBe('←]0;title•←[2J');
    // eslint-disable-next-line no-control-regex
    expect(tty.written).not.toMatch(/\x1b\]|[\x00-\x09\x0b\x0c\x0e-\x1a\x1c-\x1f\x7f-\x9f]/);
  });

  test('a death is shown at once, and for a while, when others go on', async () => {
    const { kernel, emulator } = start(elf('childCrash'));
    await wait(50);
    expect(emulator.text().trim().replace(/\s+/g, ' ')).toBe(
      kernel.journal.deaths[0].message.replace(/\s+/g, ' '),
    );
    await wait(10_100);
    expect(emulator.text()).not.toContain('1001');
  });

  test.each([
    ['lastRow', 24],
    ['corners', 23],
  ] as const)('%s writes on a row that a window of %i cuts off, and is told of', async (program, rows) => {
    const { emulator } = start(elf(program), new FakeTty(80, rows), { keepLastScreen: true });
    await wait(50);
    expect(emulator.lines()[rows - 1]).toContain('80x25');
  });
});

describe('pacing', () => {
  test('a second of real time is a second of machine time, sixty frames and sixty pictures', async () => {
    const session = start(elf('counter'));
    await wait(3005);
    expect(seconds(session)).toBeCloseTo(3, 1);
    expect(frames(session)).toBe(181);
    expect(session.tty.pictureTimes).toHaveLength(181);
  });

  test('a busy host gets fewer frames, each of them painted, and not a slower clock', async () => {
    const lose = interruptibleClock();
    setInterval(() => lose(40), 30);
    const session = start(elf('counter'));
    await wait(1500);
    expect(Math.abs(seconds(session) - performance.now() / 1000)).toBeLessThan(0.08);
    expect(frames(session)).toBeLessThan(0.6 * 60 * seconds(session));
    expect(session.tty.pictureTimes).toHaveLength(frames(session));
  });

  test('a host so busy that it reads its receipts late still paints every frame', async () => {
    const lose = interruptibleClock();
    const session = start(elf('counter'));
    await wait(100);
    session.tty.latency = 50;
    setInterval(() => lose(200), 16);
    await wait(1000);
    expect(session.tty.pictureTimes.length).toBeGreaterThan(0.95 * frames(session));
  });

  test('a guest that spins faster than the host can follow keeps time, and Ctrl+C ends it', async () => {
    const lose = interruptibleClock();
    const session = start(elf('spinner'), new FakeTty(), { mips: 5 });
    const { cpu } = session.kernel.machine;
    const run = cpu.run.bind(cpu);
    jest.spyOn(cpu, 'run').mockImplementation((budget) => (lose(budget / 1000), run(budget)));
    await wait(100);
    expect(seconds(session)).toBeGreaterThan(0.5);
    expect(Math.abs(seconds(session) - performance.now() / 1000)).toBeLessThan(0.05);
    expect(cpu.instructions).toBeLessThan((5e6 * seconds(session)) / 3);
    expect(session.emulator.text()).toContain('spinning');
    session.tty.type('\x03');
    await wait(10);
    expect(session.outcome).toEqual({ signal: 'SIGINT' });
  });

  test('a process that was stopped does not catch up', async () => {
    const lose = interruptibleClock();
    const session = start(elf('counter'));
    await wait(500);
    lose(60_000);
    await wait(500);
    expect(seconds(session)).toBeCloseTo(1, 1);
  });

  test('a frame that takes several retraces is shown only when it is whole', async () => {
    const { tty, emulator } = start(elf('flood'), new FakeTty(), { mips: 3, keepLastScreen: true });
    for (let i = 0; i < 50; i++) {
      await wait(10);
      expect(new Set(emulator.lines().join('')).size).toBeLessThanOrEqual(1);
    }
    expect(tty.pictureTimes.length).toBeGreaterThan(1);
    expect(tty.pictureTimes.length).toBeLessThan(16);
  });

  test('a still picture takes few wakings, loses no frame, and answers a key in the next', async () => {
    const { kernel, tty, emulator } = start(elf('echo'));
    await wait(2000);
    const [wakings, runs] = [jest.spyOn(Pacer.prototype, 'advance'), jest.spyOn(kernel, 'runUntilIdle')];
    await wait(3000);
    expect(wakings.mock.calls.length).toBeLessThan(40);
    expect(Math.abs(runs.mock.calls.length - 180)).toBeLessThanOrEqual(6);
    await wait(55);
    tty.type('x');
    expect(Math.abs(kernel.machine.clock.seconds - 5.055)).toBeLessThan(0.017);
    await wait(18);
    expect(emulator.text()).toBe('x');
  });

  test('it ends at the given machine time', async () => {
    const session = start(elf('counter'), new FakeTty(), { seconds: 0.505 });
    await wait(600);
    expect(session.outcome).toEqual({});
    expect(seconds(session)).toBe(0.505);
  });
});

describe('an overlay', () => {
  function makeOverlay() {
    return {
      speed: 1,
      placeScreen: () => ({ x: 2, y: 1 }),
      draw(canvas, screen, picturesPerSecond) {
        canvas.print(screen.x, 0, `${picturesPerSecond} FPS at ${this.speed}`, Color.White);
      },
      onFunctionKey: jest.fn(),
    } satisfies Overlay;
  }

  test('places the screen, draws, and gets the function keys', async () => {
    const overlay = makeOverlay();
    const session = start(elf('counter'), new FakeTty(100, 30), { overlay });
    session.tty.type('\x1b[15~');
    await wait(1500);
    expect(session.emulator.lines().slice(0, 2)).toEqual(['  60 FPS at 1', `  ${frames(session)}`]);
    expect(overlay.onFunctionKey.mock.calls).toEqual([[5, false]]);
  });

  test('pauses, steps and slows the machine, and no pause is caught up', async () => {
    const overlay = { ...makeOverlay(), speed: 0 };
    const session = start(elf('counter'), new FakeTty(100, 30), { overlay });
    await wait(1000);
    expect(session.kernel.machine.cpu.instructions).toBe(0);
    session.kernel.runUntil(0.51);
    await wait(1000);
    expect(session.emulator.lines().slice(0, 2)).toEqual([expect.stringMatching(/FPS at 0$/), '  31']);
    overlay.speed = 0.1;
    await wait(2000);
    expect(seconds(session)).toBeCloseTo(0.71, 2);
    expect(frames(session)).toBe(43);
    overlay.speed = 1;
    await wait(1000);
    expect(seconds(session)).toBeCloseTo(1.71, 1);
  });

  test('that is paused keeps the session open after the last process has ended', async () => {
    const overlay = { ...makeOverlay(), speed: 0 };
    const session = start(elf('hello'), new FakeTty(100, 30), { overlay });
    session.kernel.runUntil(1);
    await wait(100);
    expect(session.emulator.lines()[1]).toBe('  Hello');
    expect(session.outcome).toBeUndefined();
    overlay.speed = 1;
    await wait(100);
    expect(session.outcome).toEqual({});
  });

  test('may take keys from the machine', async () => {
    const overlay = { ...makeOverlay(), takeKey: ({ key }) => key === Scancode.Tab };
    const { tty, emulator } = start(elf('echo'), new FakeTty(100, 30), { overlay });
    tty.type('a\tb\x1b[Zc');
    await wait(50);
    expect(emulator.lines()[1]).toBe('  abc');
  });

  test('may move the clock between two beats, which is neither waited for nor caught up', async () => {
    const session = start(elf('counter'), new FakeTty(100, 30), { overlay: makeOverlay() });
    await wait(100);
    session.kernel.runUntil(5);
    await wait(1000);
    expect(seconds(session)).toBeCloseTo(6, 1);
    session.kernel.machine.clock.now = 0;
    await wait(1000);
    expect(seconds(session)).toBeCloseTo(1, 1);
  });

  test.each([
    ['at the end', 'hello', false],
    ['at a crash', 'childCrash', true],
  ] as const)('that is paused %s lets the time run out', async (_, program, atCrash) => {
    const overlay = { ...makeOverlay(), speed: 0, atCrash };
    const session = start(elf(program), new FakeTty(100, 30), { overlay, seconds: 2 });
    session.kernel.runUntil(0.01);
    await wait(1900);
    expect(session.outcome).toBeUndefined();
    await wait(200);
    expect(session.outcome).toEqual({});
  });

  test('stops the machine in the middle of a frame', async () => {
    const overlay = makeOverlay();
    const session = start(elf('flood'), new FakeTty(100, 30), { overlay });
    await wait(100);
    session.kernel.journal.onText = () => {
      overlay.speed = 0;
      session.kernel.requestStop();
    };
    await wait(500);
    expect(session.emulator.lines()[1]).toMatch(/^ {2}(\d)(?!\1)(\d)\2{78}$/);
  });
});

describe('a slow link', () => {
  const link = (properties: Partial<FakeTty>) => Object.assign(new FakeTty(), properties);

  test.each([
    ['answers', true],
    ['never answers', false],
  ])('stalled, to a terminal that %s, skips pictures and queues none', async (_, answers) => {
    const session = start(elf('counter'), link({ answers }), { keepLastScreen: true });
    const { tty } = session;
    await wait(500);
    Object.assign(tty, { bytesPerSecond: 0, capacity: 4000 });
    await wait(10_000);
    expect(frames(session)).toBeGreaterThanOrEqual(630);
    expect(tty.picturesInLast(8000)).toBe(0);

    const before = tty.written.length;
    tty.bytesPerSecond = Infinity;
    await wait(100);
    expect(tty.written.length - before).toBeLessThan(500);
    expect(session.emulator.text()).toBe(String(frames(session)));
  });

  test('with huge buffers on the way, the picture stays recent', async () => {
    const session = start(elf('counter'), link({ bytesPerSecond: 600, latency: 30 }), { colors: 'none' });
    await wait(6000);
    for (let i = 0; i < 20; i++) {
      await wait(200);
      expect(frames(session) - Number(session.emulator.lines()[0])).toBeLessThan(30);
    }
    expect(session.tty.picturesInLast(1000)).toBeGreaterThan(5);
  });

  test.each([1, 10, 25, 45, 60])('is sent %i pictures a second under that cap', async (maxFps) => {
    const session = start(elf('counter'), new FakeTty(), { maxFps });
    await wait(3005);
    expect(Math.abs(session.tty.picturesInLast(2000) - 2 * maxFps)).toBeLessThanOrEqual(1);
    expect(frames(session)).toBe(181);
  });

  test('that lags is given that much longer to finish a key', async () => {
    const { tty, emulator } = start(elf('echo'), link({ latency: 400 }));
    await wait(1000);
    tty.type('\x1b');
    await wait(800);
    tty.type('[D');
    await wait(50);
    expect(emulator.text()).toBe('4');
  });

  test('that is only far away gets every picture', async () => {
    const { tty } = start(elf('counter'), link({ latency: 300 }));
    await wait(3005);
    expect(tty.picturesInLast(2000)).toBe(120);
  });

  test('that loses an answer recovers', async () => {
    const { tty } = start(elf('counter'));
    await wait(300);
    tty.answers = false;
    await wait(300);
    tty.answers = true;
    await wait(4005);
    expect(tty.picturesInLast(500)).toBe(30);
  });
});

describe('leaving', () => {
  const stateOf = ({ emulator, listener }: FakeTty) => ({
    modes: emulator.terminal.modes,
    buffer: emulator.terminal.buffer.active.type,
    text: emulator.text(),
    cursor: [emulator.terminal.buffer.active.cursorX, emulator.terminal.buffer.active.cursorY],
    raw: listener !== undefined,
  });

  function expectRestored(tty: FakeTty, before: object) {
    expect(stateOf(tty)).toEqual(before);
    // The emulator does not tell of the cursor's visibility, and has no kitty protocol.
    expect(tty.written.lastIndexOf('\x1b[?25h')).toBeGreaterThan(tty.written.lastIndexOf('\x1b[?25l'));
    expect(tty.written.split('\x1b[<u')).toHaveLength(tty.written.split('\x1b[>15u').length);
    expect(tty.written.lastIndexOf('\x1b[<u')).toBeLessThan(tty.written.lastIndexOf('\x1b[?1049l'));
  }

  async function playing(tty = new FakeTty()) {
    tty.emulator.print('$ zeos-galaxian\r\n');
    const before = stateOf(tty);
    const session = start(elf('counter'), tty);
    session.kernel.machine.mouse.wanted = true;
    await wait(300);
    expect(stateOf(tty).modes.mouseTrackingMode).toBe('any');
    expect(stateOf(tty).buffer).toBe('alternate');
    return { session, tty, before };
  }

  const error = new KernelPanic('a frame has no users');
  const fail = () => {
    throw error;
  };
  test.each([
    ['Ctrl+C', ({ tty }) => tty.type('\x03'), { signal: 'SIGINT' }],
    ["kitty's Ctrl+C", ({ tty }) => tty.type('\x1b[99;5u'), { signal: 'SIGINT' }],
    ['a signal', ({ tty }) => tty.listener.onSignal('SIGTERM'), { signal: 'SIGTERM' }],
    ['a panic', ({ kernel }) => (kernel.runUntilIdle = fail), { error }],
    ['an uncaught error', ({ tty }) => tty.listener.onError(error), { error }],
  ])('%s restores every mode', async (_, end, outcome) => {
    const { session, tty, before } = await playing();
    end(session);
    await wait(50);
    expect(session.outcome).toEqual(outcome);
    expectRestored(tty, before);
  });

  test('an exit of the process restores every mode at once', async () => {
    const { tty, before } = await playing();
    const { listener } = tty;
    listener?.onExit();
    expectRestored(tty, before);
    listener?.onSignal('SIGTERM');
  });

  test('over a far link, neither releases nor answers are left for the shell', async () => {
    const { session, tty } = await playing(Object.assign(new FakeTty(), { latency: 250 }));
    tty.type('\x1b[99;5u');
    await wait(100);
    tty.type('\x1b[99;5:3u');
    await wait(2000);
    expect(session.outcome).toEqual({ signal: 'SIGINT' });
    expect(tty.leftForShell).toBe('');
  });

  test('a link that stays stalled cannot keep it from ending', async () => {
    const { session, tty } = await playing();
    Object.assign(tty, { bytesPerSecond: 0, capacity: 0 });
    tty.listener?.onSignal('SIGTERM');
    await wait(3100);
    expect(session.outcome).toEqual({ signal: 'SIGTERM' });
  });

  test('Ctrl+Z does nothing where a process cannot stop', async () => {
    const { session, tty } = await playing(Object.assign(new FakeTty(), { canStop: false, onStop: fail }));
    tty.type('\x1a');
    await wait(100);
    expect(session.outcome).toBeUndefined();
  });

  test('Ctrl+Z hands the terminal back, and the game goes on where it was', async () => {
    const lose = interruptibleClock();
    const { session, tty, before } = await playing();
    let whileStopped;
    tty.onStop = () => {
      whileStopped = stateOf(tty);
      lose(1000);
    };
    tty.type('\x1a');
    await wait(100);
    expect(whileStopped).toEqual(before);
    expect(seconds(session)).toBeCloseTo(0.4, 1);
    expect(session.emulator.text()).toContain(String(frames(session)));
    tty.type('\x03');
    await wait(50);
    expectRestored(tty, before);
  });

  test.each([
    ['256', 227, 19],
    ['16', 11, 4],
    ['none', -1, -1],
  ] as const)("a program's last screen stays, with --colors %s", async (colors, foreground, background) => {
    const session = start(elf('hello'), new FakeTty(80, 30), { colors, keepLastScreen: true });
    await wait(50);
    expect(session.outcome).toEqual({});
    expect(session.emulator.terminal.buffer.active).toMatchObject({
      type: 'normal',
      cursorX: 0,
      cursorY: 25,
    });
    expect(session.emulator.text()).toBe(`Hello${'\n'.repeat(24)}${' '.repeat(75)}last`);
    expect(session.emulator.cell(0, 0)).toMatchObject({ foreground, background });
  });

  test('the blank rows at the foot of the last screen are left out', async () => {
    const { emulator } = start(elf('crash'), new FakeTty(), { keepLastScreen: true });
    await wait(50);
    expect(emulator.text()).toBe('before the fault');
    expect(emulator.terminal.buffer.active.cursorY).toBe(1);
  });
});
