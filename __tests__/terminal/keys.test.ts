import { Steering } from '../../lib/abi/steering';
import { KITTY_REPLY, Typist } from './typist';

const kitty = () => new Typist().send(KITTY_REPLY);

describe('plain terminals', () => {
  test.each([
    ['an arrow', '\x1b[D', 'Left'],
    ['an arrow in application mode', '\x1bOC', 'Right'],
    ["rxvt's arrow with Control", '\x1bOb', 'Down'],
    ["an input method's wide space", '\xe3\x80\x80', 'Space'],
    ["an input method's wide letter", '\xef\xbd\x81', 'A'],
    ['Option and Space', '\xc2\xa0', 'Space'],
    ["kitty's form of a wide space", '\x1b[12288u', 'Space'],
    ["rxvt's arrow with Alt", '\x1b\x1b[D', 'Left'],
    ['keypad 4', '\x1bOt', 'Left'],
    ['keypad 6', '\x1bOv', 'Right'],
    ['keypad 5', '\x1bOu', 'Digit5'],
    ['keypad Enter', '\x1bOM', 'Enter'],
    ['Enter', '\r', 'Enter'],
    ['Backspace', '\x7f', 'Backspace'],
    ['Esc', '\x1b', 'Escape'],
    ["xterm's form of a modified key", '\x1b[27;1;112~', 'P'],
  ])('%s is pressed and released', (_, bytes, key) => {
    expect(new Typist().send(bytes).wait(700).scancodes).toEqual([`+${key}`, `-${key}`]);
  });

  test.each(['\x1b[1;2D', '\x1b[d', '\x1b[57417;2u'])('Shift stays down with the arrow %j', (bytes) => {
    const { scancodes } = new Typist().send(bytes).wait(30).send(bytes).wait(200);
    expect(scancodes).toEqual(['+LeftShift', '+Left', '+Left', '-Left', '-LeftShift']);
  });

  test('Shift may come and go while an arrow repeats, and is not left on a letter', () => {
    const typist = new Typist().hold('\x1b[D', 3);
    expect([...typist.wait(30).send('\x1b[1;2D').down]).toEqual(['Left', 'LeftShift']);
    expect([...typist.wait(30).send('\x1b[D').down]).toEqual(['Left']);
    expect(new Typist().send('\x1b[1;2Dw').text).toBe('4w');
  });

  test.each([
    ['Cyrillic', Buffer.from('ф')],
    ['KOI8', '\xc6\xc6'],
    ["kitty's form", '\x1b[1092u'],
  ])('a letter in %s is told of, and types nothing', (_, bytes) => {
    expect(new Typist().send(bytes)).toMatchObject({ commands: [{ type: 'foreign-key' }], scancodes: [] });
  });

  test('a capital, from Shift or Caps Lock, is the same key with Shift', () => {
    expect(new Typist().send('A').wait(200).scancodes).toEqual(['+LeftShift', '+A', '-LeftShift', '-A']);
  });

  const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));
  const text = `${ascii} aa dd  add a dad 44 66 hello\tAAaa\n`;
  test.each([
    ['hold', 0],
    ['hold', 30],
    ['hold', 300],
    ['latch', 0],
    ['latch', 30],
    ['latch', 300],
  ] as const)('with --steer %s, characters typed %i ms apart arrive once each', (steering, gap) => {
    const typist = new Typist(steering);
    for (const character of text) typist.send(character).wait(gap);
    expect(typist.wait(1000).text).toBe(text);
    expect(typist.down.size).toBe(0);
  });

  test('a letter sent twice at once is two keystrokes, and a held one is one', () => {
    expect(new Typist().send('pp').wait(200).scancodes).toEqual(['+P', '-P', '+P', '-P']);
    expect(new Typist().send('p').wait(40).send('p').wait(200).scancodes).toEqual(['+P', '+P', '-P']);
  });

  test('Esc counts when a key is typed soon after it, but a key with Alt is not Esc', () => {
    const after = (gap, bytes) => new Typist().send('\x1b').wait(gap).send(bytes).wait(300).text;
    expect([after(80, 'a'), after(80, '\x1b[D'), after(80, '[D')]).toEqual(['\x1ba', '\x1b4', '4']);
    expect([after(0, 'a'), after(0, '\x1b[7~')]).toEqual(['', '']);
  });

  test('Esc counts when a reply or another Esc follows it at once', () => {
    expect(new Typist().send('\x1b\x1b[I').text).toBe('\x1b');
    expect(new Typist().send('\x1b\x1b\x1b').wait(600).text).toBe('\x1b\x1b\x1b');
  });
});

describe('the kitty protocol', () => {
  test('a key is down exactly while it is held', () => {
    const typist = kitty().send('\x1b[D').wait(3000);
    expect(typist.scancodes).toEqual(['+Left']);
    expect(typist.send('\x1b[1;1:2D\x1b[1;1:3D').scancodes).toEqual(['+Left', '+Left', '-Left']);
  });

  test('moving and firing go together, with either steering', () => {
    for (const steering of ['hold', 'latch'] as const) {
      const typist = new Typist(steering).send(`${KITTY_REPLY}\x1b[C\x1b[32u`).wait(2000);
      expect([...typist.down]).toEqual(['Right', 'Space']);
      expect([...typist.send('\x1b[32;1:3u').wait(2000).down]).toEqual(['Right']);
      expect(typist.send('\x1b[1;1:3C').down.size).toBe(0);
    }
  });

  test('losing focus releases every key, once', () => {
    const typist = kitty().send('\x1b[D\x1b[32u\x1b[O\x1b[I\x1b[1;1:3D');
    expect(typist.scancodes).toEqual(['+Left', '+Space', '-Left', '-Space']);
  });

  test.each([
    ['a letter', '97u', 'a'],
    ['Shift', '97:65;2u', 'A'],
    ['Caps Lock', '97;65u', 'A'],
    ['Caps Lock with Shift', '97:65;66u', 'a'],
    ['Caps Lock on a digit', '49;65u', '1'],
    ['Num Lock', '100;129u', 'd'],
    ['Shift on a digit', '49:33;2u', '!'],
    ['Shift on a digit, with no shifted code', '49;2u', '!'],
    ['Shift and 7 on a Spanish layout', '55:47;2u', '/'],
    ['the Q of a French layout', '113::97u', 'q'],
    ['the A key of a Cyrillic layout', '1092::97u', 'a'],
    ['the same with Shift', '1092:1060:97;2u', 'A'],
    ['Enter', '13u', '\n'],
    ['Esc', '27u', '\x1b'],
    ['Backspace', '127u', '\b'],
    ['keypad 7', '57406;129u', '7'],
    ['keypad Enter', '57414u', '\n'],
    ['Shift alone', '57441;2u', ''],
    ['Alt and Q', '113;3u', ''],
    ['Ctrl and Q', '113;5u', ''],
    ['a letter with no base key', '1092u', ''],
  ])('%s types what it should', (_, sequence, text) => {
    expect(kitty().send(`\x1b[${sequence}`).text).toBe(text);
  });

  test.each([
    [57417, 'Left'],
    [57418, 'Right'],
    [57419, 'Up'],
    [57420, 'Down'],
    [57403, 'Left'],
    [57405, 'Right'],
  ])('keypad key %i is %s', (code, key) => {
    expect(kitty().send(`\x1b[${code}u\x1b[${code};1:3u`).scancodes).toEqual([`+${key}`, `-${key}`]);
  });

  test('a key comes up even if the modifiers have changed', () => {
    expect(kitty().send('\x1b[55:47;2u\x1b[55;1:3u\x1b[97u\x1b[97;5:3u').down.size).toBe(0);
  });

  test('an arrow stays down while its twin on the keypad is held', () => {
    expect([...kitty().send('\x1b[D\x1b[57417u\x1b[1;1:3D').down]).toEqual(['Left']);
  });

  test('a terminal that promises releases and sends none is not believed', () => {
    const typist = new Typist().send('\x1b[?15u').wait(5000);
    expect(typist.keyboard.steering).toBe(Steering.Exact);
    expect(typist.send('\x1b[D').timeUntilUp('Left')).toBeLessThan(120);
    expect(typist.wait(2000).keyboard.steering).toBe(Steering.Hold);
  });

  test('the first release ends its own key, and makes the others exact', () => {
    const typist = new Typist().send('\x1b[?15u\x1b[32u\x1b[D').wait(50).send('\x1b[32;1:3u');
    expect([...typist.down]).toEqual(['Left']);
    expect([...typist.wait(3000).down]).toEqual(['Left']);
    expect(typist.keyboard.steering).toBe(Steering.Exact);
    expect(typist.send('\x1b[1;1:3D').down.size).toBe(0);
  });

  test('keys that can have no release are still let go', () => {
    expect(kitty().send('x').wait(200).down.size).toBe(0);
    expect(new Typist().send('\x1b[?1u\x1b[97u').wait(200).scancodes).toEqual(['+A', '-A']);
  });
});

describe('commands', () => {
  test.each([
    ['\x03', 'interrupt'],
    ['\x1b[99;5u', 'interrupt'],
    ['\x1b[99;197u', 'interrupt'],
    ['\x1b[1089::99;5u', 'interrupt'],
    ['\x1b[27;5;99~', 'interrupt'],
    ['\x1b[12;\x03', 'interrupt'],
    ['\x1b]11;never ended\x03', 'interrupt'],
    ['\x1b[M\x03', 'interrupt'],
    ['\x0c', 'repaint'],
    ['\x1b[108;5u', 'repaint'],
    ['\x1a', 'suspend'],
    ['\x1b[122;5u\x1b[122;5:3u', 'suspend'],
  ])('%j asks to %s', (bytes, type) => {
    expect(new Typist().send(bytes)).toMatchObject({ commands: [{ type }], scancodes: [] });
  });

  const upper = ['[15~', '[17~', '[18~', '[19~', '[20~', '[21~', '[23~', '[24~'];
  test.each([
    ['xterm', ['OP', 'OQ', 'OR', 'OS', ...upper]],
    ['rxvt', ['[11~', '[12~', '[13~', '[14~', ...upper]],
    ['the Linux console', ['[[A', '[[B', '[[C', '[[D', '[[E', ...upper.slice(1)]],
    ['kitty', ['[P', '[1;1:3P', '[1;129Q', '[13~', '[13;1:3~', '[1;1:2S', ...upper]],
  ])('F1 to F12 of %s', (_, sequences) => {
    const typist = new Typist().send(sequences.map((sequence) => `\x1b${sequence}`).join(''));
    expect(typist.commands).toEqual(
      Array.from({ length: 12 }, (_, i) => ({ type: 'function-key', number: i + 1, shift: false })),
    );
    expect(typist.scancodes).toEqual([]);
  });

  const shifted = upper.map((sequence) => sequence.replace('~', ';2~'));
  const beyondF12 = [25, 26, 28, 29, 31, 32, 33, 34].map((number) => `[${number}~`);
  test.each([
    ['xterm', 1, ['[1;2P', '[1;2Q', '[1;2R', '[1;2S', ...shifted]],
    ['konsole', 1, ['O2P', 'O2Q', 'O1;2R', 'O1;2S', ...shifted]],
    ['xterm-kitty', 1, ['[1;2P', '[1;130Q', '[13;2~', '[1;2:2S', ...shifted]],
    ['rxvt', 3, [...beyondF12, '[23$', '[24$']],
    ['linux', 1, beyondF12],
  ])('with Shift, the function keys of %s from F%i', (term, first, sequences) => {
    const typist = new Typist('hold', { term }).send(sequences.map((keys) => `\x1b${keys}`).join(''));
    expect(typist.commands).toEqual(
      sequences.map((_, i) => ({ type: 'function-key', number: first + i, shift: true })),
    );
  });
});
