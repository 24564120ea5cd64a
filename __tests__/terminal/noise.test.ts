import fc from 'fast-check';
import { KITTY_REPLY, Typist } from './typist';
import { rounds } from '../support/rounds';

const paste = (text: string) => `\x1b[200~${text}\x1b[201~`;

test.each([
  ['an unknown sequence', '\x1b[99;99q'],
  ['a sequence with intermediate bytes', '\x1b[?2026;2$y'],
  ['an overlong sequence', `\x1b[${'1;'.repeat(5000)}D`],
  ['huge numbers', `\x1b[${'9'.repeat(40)}u`],
  ['Home, Delete and Page Up', '\x1b[H\x1b[3~\x1b[5~\x1bOF'],
  ['Alt and Q', '\x1bq'],
  ['device attributes', '\x1b[?64;1;2c\x1b[>0;276;0c'],
  ["the cursor's position", '\x1b[24;80R\x1b[7;2R'],
  ['a colour reply', '\x1b]11;rgb:0/0/0\x07\x1b]10;quit\x1b\\'],
  ['a version reply', '\x1bP>|qterminal 1.0\x1b\\\x1b_Gq=1;OK\x1b\\'],
  ["the mouse's wheel and other buttons", '\x1b[<64;10;10M\x1b[<2;1;1M\x1b[<2;1;1m\x1b[M`qq'],
  ['gaining focus', '\x1b[I'],
  ['pasted text', paste('quit\n\x1b\x03\x1a\x1b[D\x1bOP')],
  [
    'a paste that ends inside a sequence',
    paste('q\x1b]') + paste('q\x1b') + paste('q\x1b[') + paste('\x1b[M'),
  ],
])('%s does nothing, and the next key works', (_, bytes) => {
  expect(new Typist().send(bytes).send('x').wait(3000)).toMatchObject({ text: 'x', commands: [] });
  expect(new Typist().send(bytes).wait(3000)).toMatchObject({ text: '', commands: [] });
});

test.each(['\xff\xfe\xc3\x9b\x80\xe2\x82', Buffer.from('ñф😀')])('after %j the next key works', (bytes) => {
  expect(new Typist().send(bytes).send('x').text).toBe('x');
});

test.each([150, 260, 450])(
  'an arrow whose bytes come %i ms apart, with receipts between, is not Esc',
  (gap) => {
    const typist = new Typist();
    for (const byte of '\x1b[D')
      typist
        .send(byte)
        .wait(gap / 2)
        .send('\x1b[0n')
        .wait(gap / 2);
    expect(typist.wait(1000).scancodes).toEqual(['+Left', '-Left']);
    expect(typist.commands).toHaveLength(3);
  },
);

test('nor is it when a receipt is read together with its ESC', () => {
  expect(new Typist().send('\x1b\x1b[0n').wait(260).send('[D').text).toBe('4');
});

test('receipts do not keep Esc waiting', () => {
  const typist = new Typist().send('\x1b');
  for (let i = 0; i < 3; i++) typist.wait(200).send('\x1b[0n');
  expect(typist.text).toBe('\x1b');
});

test('a host that was held up reads its input before it takes ESC for the key', () => {
  const typist = new Typist().send('\x1b');
  typist.now += 900;
  expect(typist.wait(1).send('[D').scancodes).toEqual(['+Left']);
});

test('where Esc has a sequence of its own, a split may last longer', () => {
  expect(new Typist().send(`${KITTY_REPLY}\x1b`).wait(800).send('[D').scancodes).toEqual(['+Left']);
});

test.each(['\x1b[1;', '\x1bO', '\x1b]11;', '\x1b[200~text'])(
  'keys work again after %j is cut off',
  (bytes) => {
    expect(new Typist().send(bytes).wait(2500).send('x').text).toBe('x');
  },
);

test('Ctrl+C gets out of a paste that never ends', () => {
  const typist = new Typist().send('\x1b[200~');
  for (let i = 0; i < 5; i++) typist.wait(500).send('\x03');
  expect(typist.commands).toContainEqual({ type: 'interrupt' });
});

/** Random bytes seldom make a sequence, so these are mostly made of the parts of one. */
const PARTS = [
  ...['\x1b', '\x1b[', '\x1bO', '\x1b]', '\x1b\\', '\x1b[M', '\x1b[200~', '\x1b[201~', KITTY_REPLY],
  ...['\x1b[97u', '\x1b[97;1:3u', '\x1b[D', '97', '57417', '1', ...';:~uDO[ aq\x03\x07\xc3'],
];
const anyBytes = fc
  .array(
    fc.oneof({ arbitrary: fc.constantFrom(...PARTS), weight: 5 }, fc.nat(255).map(String.fromCharCode)),
    {
      size: 'medium',
    },
  )
  .map((parts) => parts.join(''));

test('any bytes, split anywhere, give the same keys, and none stays down', () => {
  const outcome = (pieces: string[]) => {
    const typist = new Typist();
    for (const piece of pieces) typist.send(piece);
    const { scancodes, commands, down } = typist.wait(2100).send('\x1b[O');
    expect(down.size).toBe(0);
    return { scancodes, commands };
  };
  fc.assert(
    fc.property(anyBytes, fc.array(fc.nat()), (bytes, numbers) => {
      const cuts = [0, ...numbers.map((n) => n % (bytes.length + 1)).sort((a, b) => a - b)];
      const whole = outcome([bytes]);
      expect(outcome(cuts.map((cut, i) => bytes.slice(cut, cuts[i + 1])))).toEqual(whole);
      expect(outcome([...bytes])).toEqual(whole);
    }),
    { seed: 4, numRuns: rounds(150) },
  );
});

/** How many characters, elements and fields can be reached from `value`. */
function stateSize(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 1;
  const parts = value instanceof Map ? [...value] : Object.values(value);
  return parts.reduce((sum: number, part) => sum + stateSize(part), 1);
}

test('no input makes the state grow without bound', () => {
  const floods = fc.constantFrom<(i: number) => string>(
    () => '12345;',
    () => 'text ',
    (i) => `\x1b[${1000 + i}::97u`,
  );
  fc.assert(
    fc.property(anyBytes, fc.constantFrom(...PARTS), floods, (bytes, opener, flood) => {
      const typist = new Typist().send(bytes + opener);
      for (let i = 0; i < 2000; i++) typist.send(flood(i));
      expect(stateSize(typist.input)).toBeLessThan(2500);
    }),
    { seed: 4, numRuns: rounds(15) },
  );
});
