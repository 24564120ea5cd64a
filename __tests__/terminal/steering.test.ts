import { Typist } from './typist';

const LEFT = '\x1b[D';
const RIGHT = '\x1b[C';
const UP = '\x1b[A';
const DOWN = '\x1b[B';

const DIRECTIONS = [
  ['Left', LEFT, 'Right', RIGHT],
  ['D', 'd', 'A', 'a'],
  ['Digit4', '4', 'Right', RIGHT],
];

describe.each(DIRECTIONS)('--steer hold, with %s', (key, bytes, oppositeKey, opposite) => {
  test('a tap lasts at most seven frames', () => {
    const milliseconds = new Typist().send(bytes).timeUntilUp(key);
    expect(milliseconds).toBeGreaterThan(80);
    expect(milliseconds).toBeLessThanOrEqual(7000 / 60);
  });

  test.each([25, 33, 40, 90])('repeats %i ms apart keep it down without a break', (interval) => {
    const { scancodes } = new Typist().hold(bytes, 20, interval);
    expect(scancodes).toEqual([`+${key}`, `-${key}`, ...Array(20).fill(`+${key}`)]);
  });

  test('it comes up within 100 ms of the last repeat', () => {
    expect(new Typist().hold(bytes, 10).timeUntilUp(key)).toBeLessThanOrEqual(100);
  });

  test.each([' ', 'w', UP])(
    '%j, which ends its repeats, neither cuts it short nor makes it slide',
    (aside) => {
      const typist = new Typist().hold(bytes, 10).wait(30).send(aside);
      expect(typist.timeUntilUp(key)).toBe(50);
    },
  );

  test('firing just after letting go, or after a tap, moves it no further', () => {
    expect(new Typist().hold(bytes, 10).wait(70).send(' ').timeUntilUp(key)).toBeLessThan(30);
    expect(new Typist().send(bytes).wait(20).send(' ').timeUntilUp(key)).toBeLessThan(100);
  });

  test('the opposite key turns it at once, and Down stops it, also after firing', () => {
    expect([...new Typist().hold(bytes, 10).send(opposite).down]).toEqual([oppositeKey]);
    expect(new Typist().hold(bytes, 10).send(` ${opposite}`).down).not.toContain(key);
    expect(new Typist().hold(bytes, 10).send(` ${DOWN}`).down).not.toContain(key);
  });
});

describe.each(DIRECTIONS)('--steer latch, with %s', (key, bytes, oppositeKey, opposite) => {
  const moving = () => new Typist('latch').send(bytes).wait(3000);

  test('one press keeps it down, through repeats, firing, auto-fire and sound', () => {
    const { scancodes, down } = moving().hold(bytes, 5).hold(' ', 5).send(`${UP}wm`).wait(3000);
    expect([...down]).toEqual([key]);
    expect(scancodes).not.toContain(`-${key}`);
  });

  test('the opposite key turns it', () => {
    expect([...moving().send(opposite).wait(3000).down]).toEqual([oppositeKey]);
  });

  test.each([
    ['Down', DOWN],
    ['Enter, as after typing initials', '\r'],
    ['losing focus', '\x1b[O'],
  ])('%s stops it', (_, stop) => {
    expect(moving().send(stop).down).not.toContain(key);
  });
});

test('two repeats that arrive together are still repeats', () => {
  expect(new Typist().hold(LEFT, 5).send(LEFT).scancodes.slice(2)).not.toContain('-Left');
});

describe.each(['hold', 'latch'] as const)('with --steer %s, the fire key', (steering) => {
  test('that was repeating stays down while the player steers, and not for long after', () => {
    const typist = new Typist(steering).hold(' ', 5).wait(30).hold(LEFT, 30).wait(300).send(RIGHT);
    expect(typist.scancodes.slice(2)).not.toContain('-Space');
    expect(typist.timeUntilUp('Space')).toBeLessThan(1000);
  });

  test('comes up as usual after a tap', () => {
    expect(new Typist(steering).send(' ').wait(20).send(LEFT).timeUntilUp('Space')).toBeLessThan(100);
    const typist = new Typist(steering).hold(' ', 5).send(LEFT).wait(300).send(' ').wait(20).send(LEFT);
    expect(typist.timeUntilUp('Space')).toBeLessThan(100);
  });
});

describe('in the game', () => {
  const playing = () => new Typist('hold', { isGame: true });

  test('a fire key that had no time to repeat comes down again once a direction is held', () => {
    const typist = playing().send(' ').wait(300).hold(LEFT, 30);
    expect([...typist.down]).toEqual(['Left', 'Space']);
    expect(typist.timeUntilUp('Space')).toBeLessThan(1000);
  });

  test.each([
    ['a direction is only tapped', playing().send(' ').wait(300).send(LEFT).wait(200).send(LEFT)],
    ['it would have repeated', playing().send(' ').wait(750).hold(LEFT, 30)],
    ['it is another program', new Typist().send(' ').wait(300).hold(LEFT, 30)],
  ])('it does not if %s', (_, { text }) => {
    expect(text).toMatch(/^ 4+$/);
  });

  test('holding a direction and then the fire key is told of, and taking turns is not', () => {
    const clashes = ({ commands }) => commands.some(({ type }) => type === 'keys-clash');
    expect(clashes(playing().send(LEFT).wait(20).hold(' ', 2))).toBe(true);
    expect(clashes(playing().hold(LEFT, 5).send(' '))).toBe(true);
    expect(clashes(playing().hold(LEFT, 5).wait(200).hold(' ', 5))).toBe(false);
    expect(clashes(playing().send(LEFT).wait(50).send(' '))).toBe(false);
  });
});
