import fc from 'fast-check';
import { CP437 } from '../../lib/abi/cp437';
import { Color } from '../../lib/abi/screen';
import { Canvas } from '../../lib/terminal/canvas';
import { type Appearance, detectAppearance } from '../../lib/terminal/output/appearance';
import { Display } from '../../lib/terminal/output/display';
import { Looks } from '../../lib/terminal/output/looks';
import { Emulator } from './emulator';

/** Shows canvases in turn, and returns what the terminal ends up with and what was sent for each. */
function show(appearance: Partial<Appearance>, ...canvases: Canvas[]) {
  const { columns, rows } = canvases[0];
  const display = new Display(columns, rows, new Looks({ colors: '256', unicode: true, ...appearance }));
  const emulator = new Emulator(columns, rows).print(display.enter());
  const sent = canvases.map((canvas) => display.paint(canvas));
  display.leave();
  return { emulator: emulator.print(sent.join('')), sent };
}

function picture(text: string, foreground = Color.White, background = Color.Black) {
  const canvas = new Canvas(text.length + 1, 1);
  canvas.print(0, 0, text, foreground, background);
  return canvas;
}

test.each([
  ['256', [16, 19, 34, 37, 124, 127, 130, 248, 240, 63, 83, 87, 203, 207, 227, 231]],
  ['16', [0, 4, 2, 6, 1, 5, 3, 7, 8, 12, 10, 14, 9, 13, 11, 15]],
] as const)("VGA's colours with --colors %s", (colors, expected) => {
  const canvas = new Canvas(16, 1);
  for (let color = 0; color < 16; color++) canvas.print(color, 0, 'x', color, 15 - color);
  const { emulator, sent } = show({ colors }, canvas);
  expect(expected.map((_, x) => emulator.cell(x, 0).foreground)).toEqual(expected);
  expect(expected.map((_, x) => emulator.cell(15 - x, 0).background)).toEqual(expected);
  expect(sent[0].includes('8;5;')).toBe(colors === '256');
});

test.each([
  ['a letter', 'x', Color.Blue, Color.Black, 'x', false],
  ['a letter on a colour', 'x', Color.Black, Color.Red, 'x', true],
  ['a hidden letter', 'x', Color.Black, Color.Black, ' ', false],
  ['a coloured blank', ' ', Color.Black, Color.Red, ' ', true],
  ['a half block', '▀', Color.Red, Color.Black, '▀', false],
  ['a half block of two colours', '▀', Color.Red, Color.Blue, '█', false],
  ['a black half block', '▀', Color.Black, Color.Blue, '▄', false],
])('without colours, %s keeps its shape', (_, text, foreground, background, glyph, inverse) => {
  const { emulator } = show({ colors: 'none' }, picture(text, foreground, background));
  expect(emulator.cell(0, 0)).toEqual({ glyph, inverse, foreground: -1, background: -1 });
});

test('every byte becomes its glyph', () => {
  expect(show({}, picture(CP437)).emulator.text()).toBe(CP437.trimEnd());
});

test.each(['256', 'none'] as const)('every glyph has a stand-in in ASCII, with --colors %s', (colors) => {
  const { emulator, sent } = show({ colors, unicode: false }, picture(CP437));
  expect(Math.max(...Buffer.from(sent[0]))).toBeLessThan(0x7f);
  expect(emulator.text().slice(32, 127)).toBe(CP437.slice(32, 127));
  expect(emulator.text().replace(/ /g, '')).toHaveLength(253);
  expect(show({ colors, unicode: false }, picture('█▀▄←→·é│─┌')).emulator.text()).toBe('#*o<>.e|-+');
});

test('what is no glyph of code page 437 never reaches the terminal', () => {
  expect(show({}, picture('a\x1b[2J\x07\x9b\u202e漢b')).emulator.text()).toBe('a?[2J????b');
});

test('only what changes is sent', () => {
  const { sent } = show({}, picture('abcdef'), picture('abcdef'), picture('abXdeY'));
  expect(sent[1]).toBe('');
  expect(sent[2]).toBe('\x1b[?2026h\x1b[48;5;16;38;5;231m\x1b[1;3HX\x1b[2CY\x1b[m\x1b[?2026l');
});

test('when a block goes, the cells that it may have bled into are written again', () => {
  const erase = (text: string) => show({ colors: 'none' }, picture(text), picture('ab cd')).sent[1];
  expect(erase('ab█cd')).toContain('Hb c\x1b');
  expect(erase('abxcd')).toContain('H \x1b');
});

test('after any series of pictures, the terminal shows the last one', () => {
  const [columns, rows] = [8, 3];
  const cell = fc.tuple(
    fc.constantFrom(...'  x▀█'),
    fc.constantFrom(0x07, 0x07, 0x00, 0x0c, 0x1c, 0x90, 0xe1),
  );
  const canvas = fc.array(cell, { minLength: columns * rows, maxLength: columns * rows }).map((cells) => {
    const result = new Canvas(columns, rows);
    result.characters.set(cells.map(([glyph]) => glyph.charCodeAt(0)));
    result.attributes.set(cells.map(([, attribute]) => attribute));
    return result;
  });
  const depths = fc.constantFrom(...(['256', '16', 'none'] as const));
  fc.assert(
    fc.property(depths, fc.array(canvas, { minLength: 2 }), (colors, canvases) => {
      const { emulator } = show({ colors }, ...canvases);
      const { characters, attributes } = canvases[canvases.length - 1];
      const looks = new Looks({ colors, unicode: true });
      characters.forEach((character, i) => {
        const {
          glyph,
          foreground = -1,
          background = -1,
          inverse = false,
        } = looks.of(character, attributes[i]);
        const expected = { glyph, background, inverse, ...(glyph !== ' ' && { foreground }) };
        expect(emulator.cell(i % columns, Math.floor(i / columns))).toMatchObject(expected);
      });
    }),
    { seed: 4, numRuns: 30 },
  );
});

test.each([
  [{ TERM: 'xterm-256color' }, '256'],
  [{ TERM: 'tmux-256color' }, '256'],
  [{ TERM: 'alacritty' }, '256'],
  [{ TERM: 'xterm-kitty' }, '256'],
  [{ TERM: 'linux', COLORTERM: 'truecolor' }, '16'],
  [{ TERM: 'screen', COLORTERM: 'truecolor' }, '256'],
  [{ TERM: 'screen' }, '16'],
  [{ TERM: 'nobody-knows' }, '16'],
  [{}, '16'],
  [{ TERM: 'vt100' }, 'none'],
  [{ TERM: 'xterm-256color', NO_COLOR: '1' }, 'none'],
  [{ TERM: 'xterm-256color', NO_COLOR: '' }, '256'],
])('%j has colour depth %s', (env, colors) => {
  expect(detectAppearance(env).colors).toBe(colors);
});

test('--colors overrules NO_COLOR', () => {
  expect(detectAppearance({ NO_COLOR: '1' }, '16').colors).toBe('16');
});

test.each([
  [{}, true],
  [{ LANG: 'ca_ES.UTF-8' }, true],
  [{ LANG: 'C', LC_CTYPE: 'C.utf8' }, true],
  [{ LANG: 'C.UTF-8', LC_ALL: '' }, true],
  [{ LANG: 'C.UTF-8', LC_ALL: 'C' }, false],
  [{ LANG: 'en_IN' }, true],
  [{ LANG: 'POSIX' }, false],
  [{ LANG: 'es_ES.ISO-8859-1' }, false],
])('the locale %j has Unicode: %s', (env, unicode) => {
  expect(detectAppearance(env).unicode).toBe(unicode);
});
