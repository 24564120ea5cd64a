import { Typist } from './typist';

const LEFT = '\x1b[D';
const RIGHT = '\x1b[C';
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

  test('firing does not stop it dead, nor keep it going for ever', () => {
    const typist = new Typist().hold(bytes, 10).wait(30).send(' ').wait(300).send(' ');
    expect([...typist.down]).toEqual([key, 'Space']);
    expect(typist.timeUntilUp(key)).toBeLessThan(300);
  });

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

  test('one press keeps it down, through repeats and firing', () => {
    const { scancodes, down } = moving().hold(bytes, 5).hold(' ', 5).wait(3000);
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
