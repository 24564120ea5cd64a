import { FakeTty, start, useFakeSessions, wait } from './fake-tty';
import { elf } from './programs';

useFakeSessions();

const overlayWith = (more) => ({ speed: 1, placeScreen() {}, draw() {}, onFunctionKey() {}, ...more });
const LONG = ['the cause', ...Array.from({ length: 30 }, (_, i) => `  at f${i}`)].join('\n');

async function warned(message: string, options = {}) {
  const session = start(elf('corners'), new FakeTty(80, 24), { keepLastScreen: true, ...options });
  await wait(1000);
  session.kernel.journal.warn(message);
  await wait(150);
  return session;
}

test('a warning is shown as it comes, line by line, and for a while', async () => {
  const { emulator } = await warned('the cause\n  at main');
  expect(emulator.lines().slice(21)).toEqual(['', 'the cause', '  at main']);
  await wait(10_100);
  expect(emulator.text()).not.toContain('cause');
});

test("a long message keeps its start, a third of the window, and clear of an overlay's foot", async () => {
  const lines = (await warned(LONG, { overlay: overlayWith({ footRows: 1 }) })).emulator.lines();
  expect(lines.slice(14, 17)).toEqual(['', 'the cause', '  at f0']);
  expect(lines.slice(22).map((line) => line.trim())).toEqual(['... (the rest is printed on exit)', 'Z']);
});

test('an overlay that tells of the journal has no notices of it', async () => {
  const { emulator } = await warned('the cause', { overlay: overlayWith({ tellsJournal: true }) });
  expect(emulator.text()).not.toContain('cause');
});

test('what a debugger has undone goes, and is told when it happens again', async () => {
  const { kernel, emulator } = await warned('the cause');
  kernel.journal.warnings.length = 0;
  await wait(50);
  expect(emulator.text()).not.toContain('cause');
  kernel.journal.warn('the cause');
  await wait(150);
  expect(emulator.text()).toContain('cause');
});

describe('with holdOnCrash', () => {
  test('a crash stays until a key is pressed that was not held at the time', async () => {
    const session = start(elf('crash'), new FakeTty(), { holdOnCrash: true });
    for (let i = 0; i < 20; i++) await wait(40).then(() => session.tty.type('a'));
    await wait(11_000);
    expect(session.emulator.text()).toMatch(/^before the fault\n[^]*page fault[^]*Press a key to leave.$/i);
    session.tty.type('a');
    await wait(50);
    expect(session.outcome).toEqual({});
  });

  test.each([
    ['crash', 1000],
    ['hello', 0],
  ] as const)('a run of one second of %s ends after %i ms', async (program, milliseconds) => {
    const session = start(elf(program), new FakeTty(), { holdOnCrash: true, seconds: 1 });
    while (!session.outcome) await wait(10);
    expect(Math.abs(performance.now() - milliseconds)).toBeLessThan(50);
  });
});
