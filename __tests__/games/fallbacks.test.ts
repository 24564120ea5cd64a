/* The fallbacks under Node, on a mock of a kernel that has none of the optional calls. */
import { Scene } from '../../games/galaxian/arcade/arcade';
import { readCharacters, stretchTaps } from '../../games/galaxian/fallbacks/characters';
import { openConsole, set_color, write } from '../../games/galaxian/fallbacks/console';
import { Keyboard } from '../../games/galaxian/input/keyboard';
import { columnOf } from '../../games/galaxian/rules/field';
import { FrameCounter } from '../../games/galaxian/system/frame-counter';
import { CP437 } from '../../lib/abi/cp437';
import { Color } from '../../lib/abi/screen';
import { Cabinet } from './cabinet';

const mockKernel = {
  seconds: 0,
  hertz: 0,
  typed: [] as number[],
  isFussy: false,
  cursor: 0,
  colors: [0, 0],
  cells: [] as unknown[],
};

jest.mock('zeos-galaxian/libc', () => ({
  ...jest.requireActual('zeos-galaxian/libc'),
  hasCall: () => false,
  gettime: () => Math.floor((mockKernel.seconds += 0.0002) * 18.2),
  rdtsc: () => (mockKernel.seconds * mockKernel.hertz) | 0,
  read(bytes, count) {
    const keys = mockKernel.typed.splice(0, count);
    bytes.set(keys);
    return keys.length;
  },
  gotoxy: (x, y) => (mockKernel.cursor = 80 * y + x),
  set_color(...colors) {
    if (mockKernel.isFussy && colors[1] > 7) return -1;
    mockKernel.colors = colors;
    return 0;
  },
  write(_, bytes, count) {
    const text = [...bytes].slice(0, count).map((byte) => CP437[byte] ?? byte);
    if (mockKernel.isFussy && text.some((glyph) => glyph > '~')) return -1;
    for (const glyph of text) mockKernel.cells[mockKernel.cursor++] = [glyph, ...mockKernel.colors];
    return count;
  },
}));

describe('the clock', () => {
  /** The moments at which frames begin, if frame number n takes `work(n)` seconds. The FPS goes to `shown`. */
  function frameTimes(hertz, frames, work, shown = []) {
    Object.assign(mockKernel, { hertz, seconds: 0.3 });
    jest.resetModules();
    const { spinUntilFrame, tickOfFrame } = jest.requireActual('../../games/galaxian/fallbacks/clock');
    const counter = new FrameCounter();
    return Array.from({ length: frames }, (_, frame) => {
      spinUntilFrame();
      counter.count(tickOfFrame());
      shown.push(counter.perSecond);
      const began = mockKernel.seconds;
      mockKernel.seconds += work(frame);
      return began;
    });
  }
  const gapsOf = (times) => times.slice(1).map((time, i) => 1000 * (time - times[i]));

  test.each([4e6, 5e9])('at %d cycles a second, frames come evenly', (hertz) => {
    const gaps = gapsOf(frameTimes(hertz, 600, () => 0.009));
    expect(Math.min(...gaps)).toBeGreaterThan(13);
    expect(Math.max(...gaps)).toBeLessThan(20);
  });

  test('long frames are made up for, and the FPS does not waver', () => {
    const shown = [];
    const times = frameTimes(4e6, 1200, (frame) => (frame % 11 === 0 ? 0.075 : 0.008), shown);
    expect(times[1199] - times[0]).toBeCloseTo(20, 0);
    expect(new Set(shown.slice(180))).toEqual(new Set([60]));
  });

  test.each([57, 40, 10])('a machine that manages %d frames a second shows that', (rate) => {
    const shown = [];
    frameTimes(4e6, 15 * rate, () => 1 / rate - 0.0002, shown);
    expect(Math.abs(shown.at(-1) - rate)).toBeLessThanOrEqual(1);
  });

  test('after a stall in which the cycles wrapped, it races for a moment and then keeps time', () => {
    const gaps = gapsOf(frameTimes(3e9, 400, (frame) => (frame === 100 ? 5 : 0.001)));
    expect(gaps.filter((gap) => gap < 5).length).toBeLessThan(22);
    expect(gaps.slice(130).filter((gap) => gap < 13 || gap > 20)).toEqual([]);
  });
});

describe('characters', () => {
  /** Each string is typed before a frame, and `frames` pass after the last. */
  function type(cabinet, texts, frames = 50) {
    const keyboard = new Keyboard(cabinet.controls);
    const { input, arcade } = cabinet;
    for (const text of [...texts, ...Array(frames).fill('')]) {
      mockKernel.typed = [...Buffer.from(text, 'latin1')];
      readCharacters(keyboard, cabinet.controls);
      input.poll(cabinet.controls);
      stretchTaps(input, arcade.isTyping);
      arcade.step(input);
    }
    return cabinet;
  }
  const moved = (texts) => columnOf(type(new Cabinet().start(), texts).game.ship.body.x) - 40;

  test('a tap moves three columns, whatever stands for the key', () => {
    expect(['a', 'A', '4', '\x004', 'd', '6', 'z', '\xf1'].map((text) => moved([text]))).toEqual([
      -3, -3, -3, -3, 3, 3, 0, 0,
    ]);
  });

  test('repeats move at full speed, and so do those that waited for the end of a quantum', () => {
    const repeats = Array.from({ length: 66 }, (_, frame) => (frame % 2 === 0 ? 'd' : ''));
    const bursts = Array.from({ length: 66 }, (_, frame) => (frame % 33 === 0 ? 'd'.repeat(16) : ''));
    expect([moved(repeats), moved(bursts)]).toEqual([26, 26]);
  });

  test('Space, X and a NUL start a game, but not the NUL before an arrow', () => {
    const started = [' ', 'x', '\0', '\x006'].map((text) => type(new Cabinet(), [text], 1).arcade.scene);
    expect(started).toEqual([Scene.Playing, Scene.Playing, Scene.Playing, Scene.Title]);
  });

  test('initials are typed and dialled, and no NUL cuts that short', () => {
    const cabinet = new Cabinet().start();
    cabinet.press('space');
    cabinet.lose().release('space');
    cabinet.run(60);
    const { editor, scene } = type(cabinet, ['j', '\0', 'O', '\0', '\x008']).arcade;
    expect([editor.initials, scene]).toEqual([Buffer.from('JOA').readUIntBE(0, 3), Scene.Result]);
    expect(type(cabinet, ['x'], 1).arcade.scene).toBe(Scene.Playing);
  });
});

describe('the console', () => {
  function open(isFussy) {
    Object.assign(mockKernel, { isFussy, cells: [] });
    openConsole();
  }

  function upperHalf(upper, lower) {
    mockKernel.cursor = 0;
    set_color(upper, lower);
    write(1, Uint8Array.of(0xdf), 1);
    return mockKernel.cells[0];
  }

  test('every cell is wiped but the last', () => {
    open(false);
    expect(mockKernel.cells).toEqual(Array(1999).fill([' ', Color.LightGray, Color.Black]));
    expect(upperHalf(Color.Red, Color.Yellow)).toEqual(['▀', Color.Red, Color.Yellow]);
  });

  test('one that refuses bright backgrounds and high bytes gets the nearest that it takes', () => {
    open(true);
    expect(upperHalf(Color.Red, Color.Yellow)).toEqual(['o', Color.Yellow, Color.Red]);
    expect(upperHalf(Color.White, Color.LightCyan)).toEqual(['#', Color.White, Color.Cyan]);
  });
});
