import { builtGame } from '../../games/random-play';
import { FakeTty, start, useFakeSessions, wait } from '../../terminal/fake-tty';
import { shipColumn } from '../../terminal/ship';

const GAME = builtGame();
const LEFT = '\x1bOD';
const RIGHT = '\x1bOC';

useFakeSessions();

/** Starts a game in a window of 80 columns and waits for the ship. */
async function play(options = {}, rows = 24) {
  const session = start(GAME, new FakeTty(80, rows), options);
  const ship = () => shipColumn(session.emulator.lines()) ?? NaN;
  await wait(100);
  session.tty.type(' ');
  for (let i = 0; i < 50 && Number.isNaN(ship()); i++) await wait(100);
  return { ...session, session, ship };
}

test('the terminal shows exactly what is in VGA memory while a game is played, and Q leaves', async () => {
  const { session, tty, emulator, kernel } = await play({ colors: '16' });
  const ansi = [0, 4, 2, 6, 1, 5, 3, 7, 8, 12, 10, 14, 9, 13, 11, 15];
  for (let i = 0; i < 12; i++) {
    tty.type(i % 2 === 0 ? ' ' : LEFT);
    await wait(400);
    const text = kernel.machine.vga.text().slice(0, 24);
    expect(emulator.lines()).toEqual(text.map((line) => line.trimEnd()));
    const colors = (read) =>
      text.map((line, y) => [...line].map((glyph, x) => read(glyph === ' ', x, y)).join());
    const attributes = kernel.machine.vga.attributes();
    expect(
      colors((blank, x, y) => [emulator.cell(x, y).background, blank || emulator.cell(x, y).foreground]),
    ).toEqual(colors((blank, x, y) => [ansi[attributes[y][x] >> 4], blank || ansi[attributes[y][x] & 15]]));
  }
  expect(emulator.lines()[0]).toMatch(/SCORE [1-9]\d+ .* 60 FPS/);
  tty.type('Q');
  await wait(100);
  expect(session.outcome).toEqual({});
  expect(emulator.text()).toBe('');
});

test('a tap shows in the next frame, and nudges the ship by one to three columns', async () => {
  const { tty, ship } = await play();
  for (let i = 0; i < 8; i++) {
    const from = ship();
    tty.type([LEFT, RIGHT, 'a', 'D'][i % 4]);
    await wait(18);
    expect(ship() - from).toBe(i % 2 === 0 ? -1 : 1);
    await wait(235);
    expect(Math.abs(ship() - from)).toBeLessThanOrEqual(3);
  }
});

test('a held key moves the ship at full speed, and not after its release, also after a shot', async () => {
  const { tty, ship } = await play();
  async function repeat(key: string, times: number) {
    for (let i = 0; i < times; i++) {
      tty.type(key);
      await wait(40);
    }
  }
  const start = ship();
  await repeat(LEFT, 20);
  expect(start - ship()).toBeGreaterThanOrEqual(16);
  await wait(60);
  const stop = ship();
  await wait(200);
  expect(ship()).toBe(stop);

  await repeat(RIGHT, 5);
  const fired = ship();
  tty.type(' ');
  await wait(300);
  expect(ship() - fired).toBeLessThanOrEqual(2);
});

test('in 23 rows it leaves out a row of sky, and a notice does not cover the ship', async () => {
  const { tty, emulator, kernel } = await play({}, 23);
  const rows = kernel.machine.vga.text().map((line) => line.trimEnd());
  expect(emulator.lines()).toEqual([...rows.slice(0, 17), ...rows.slice(18, 24)]);
  tty.type('ф');
  await wait(50);
  expect(emulator.lines()[17]).toContain('Use the arrows');
  expect(shipColumn(emulator.lines())).toBeDefined();
});
