import { Scene } from '../../games/galaxian/arcade/arcade';
import { View } from '../../games/galaxian/view/view';
import { CP437 } from '../../lib/abi/cp437';
import { Cabinet } from './cabinet';

/** A console for the view to write to. A blank's foreground does not show, so it is left out. */
const mockConsole = { cells: new Uint16Array(2000), cursor: 0, colors: 0, idleWrites: 0, writes: 0 };

jest.mock('zeos-galaxian/libc', () => ({
  ...jest.requireActual('zeos-galaxian/libc'),
  gotoxy: (x, y) => (mockConsole.cursor = y * 80 + x),
  set_color: (foreground, background) => (mockConsole.colors = (background << 4) | foreground),
  write(_, bytes, length) {
    const { cells, colors } = mockConsole;
    for (const byte of bytes.subarray(0, length)) {
      const cell = byte === 32 && colors < 16 ? 0 : (colors << 8) | byte;
      if (cells[mockConsole.cursor] === cell) mockConsole.idleWrites++;
      mockConsole.writes++;
      cells[mockConsole.cursor++] = cell;
    }
  },
}));

function draw(view, cells) {
  Object.assign(mockConsole, { cells, idleWrites: 0, writes: 0 });
  view.draw(60);
  return cells;
}

function freshPicture(arcade) {
  const { cursor, colors } = mockConsole;
  const picture = draw(new View(arcade), new Uint16Array(2000));
  Object.assign(mockConsole, { cursor, colors });
  return picture;
}

const rows = (cells) =>
  [...cells]
    .map((cell) => CP437[cell & 0xff])
    .join('')
    .match(/.{80}/g) ?? [];
const withoutStars = (cells) => cells.map((cell) => ('.·'.includes(CP437[cell & 0xff]) ? 0 : cell)).join();

test('through every scene, the screen is what a fresh view would draw, and needs neither row 17 nor row 24', () => {
  const cabinet = new Cabinet();
  const { arcade } = cabinet;
  const view = new View(arcade);
  const screen = new Uint16Array(2000);
  const scenes = new Set();
  const keys = { 1500: 'space', 2000: 'p', 2030: 'p' };
  for (let frame = 0; arcade.scene !== Scene.Result || arcade.age < 100; frame++) {
    if (keys[frame]) cabinet.tap(keys[frame]);
    if (frame > 1500 && cabinet.game.wave < 2) cabinet.fly();
    else cabinet.run();
    draw(view, screen);
    scenes.add(arcade.scene);
    if (frame % 29 !== 0) continue;
    expect(withoutStars(screen)).toBe(withoutStars(freshPicture(arcade)));
    expect(rows(screen)[0]).toMatch(/^ SCORE \d+ +HIGH \d+ .* 60 FPS $/);
    if (![Scene.Demo, Scene.Playing, Scene.Paused].includes(arcade.scene))
      expect(rows(screen)[17]).not.toMatch(/\w/);
    expect(rows(screen)[24]).toMatch(/^[ .·]*$/);
  }
  expect([scenes.size, cabinet.game.wave]).toEqual([6, 2]);
});

test('in play only cells that change are written, and while paused none', () => {
  const cabinet = new Cabinet().start();
  const view = new View(cabinet.arcade);
  const screen = draw(view, new Uint16Array(2000));
  cabinet.run(100);
  draw(view, screen);
  let idleWrites = 0;
  for (let frame = 0; frame < 600; frame++) {
    cabinet.fly();
    draw(view, screen);
    idleWrites += mockConsole.idleWrites;
  }
  // The space between two words looks like the blank that it replaces.
  expect(idleWrites).toBeLessThan(5);
  cabinet.tap('p');
  const writes = [1, 2, 3].map(() => (cabinet.run(), draw(view, screen), mockConsole.writes));
  expect(writes.slice(1)).toEqual([0, 0]);
  expect(rows(screen).join()).toContain('PAUSED');
});

test.each([
  [1, 3, '▲▲    WAVE 1 │▀ '],
  [4, 4, '▲▲▲   WAVE 4 │▀│▀│▀│▀ '],
  [23, 1, '      WAVE 23 │10►│10►│▀│▀│▀ '],
  [999, 2, '▲     WAVE 999 │10►│10►│10►│10►│10►│▀ '],
])('wave %d with %d ships has its flags and spare ships', (wave, ships, expected) => {
  const { arcade, game } = new Cabinet().start();
  Object.assign(game, { wave, ships });
  expect(rows(freshPicture(arcade))[0]).toContain(expected);
});
