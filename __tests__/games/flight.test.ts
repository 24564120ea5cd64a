import { ALIEN_SPRITES, Pose } from '../../games/galaxian/art/aliens';
import { Kind, State } from '../../games/galaxian/rules/alien';
import { PX } from '../../games/galaxian/rules/field';
import { peelOff } from '../../games/galaxian/rules/flight';
import { alienAt, calmGame, dive, remove, run, runUntil } from './scenes';

describe('dive', () => {
  test('begins with a 47-frame arc, up and outward', () => {
    const game = calmGame();
    const alien = alienAt(game, 3, 9);
    const { x, y } = alien.body;
    peelOff(alien, 1);
    run(game, 23);
    expect(alien.body.y).toBeLessThan(y - 10 * PX);
    expect(23 + runUntil(game, () => alien.state === State.Diving)).toBe(47);
    expect(alien.body.y).toBe(y);
    expect(alien.body.x).toBeGreaterThan(x + 25 * PX);
  });

  test('goes down at 1 px a frame, and 1.5 near the bottom', () => {
    const game = calmGame();
    const { body } = dive(game, 3, 0);
    const speed = () => {
      const { y } = body;
      run(game, 10);
      return (body.y - y) / 10 / PX;
    };
    expect(speed()).toBe(1);
    runUntil(game, () => body.y > 200 * PX);
    expect(speed()).toBe(1.5);
  });

  test.each([
    [10, 48],
    [100, 66],
    [200, 112],
  ])('with the ship %d px away, swings toward it by %d px', (gap, swing) => {
    const game = calmGame();
    game.ship.body.x = (5.6 + gap) * PX;
    const alien = dive(game, 3, 0);
    expect(alien.body.x).toBe(5.6 * PX);
    expect(alien.swing.pivot - alien.body.x).toBe(swing * PX);
    run(game, alien.swing.period >> 2);
    expect(Math.abs(alien.body.x - alien.swing.pivot)).toBeLessThan(3 * PX);
  });

  test('a swing takes 270 to 400 frames for blue, 200 for purple, and 270 for red and flagships', () => {
    const period = (row, seed = 1) => dive(calmGame(seed), row, 3).swing.period;
    expect([period(2), period(1), period(0)]).toEqual([200, 270, 270]);
    const blue = Array.from({ length: 40 }, (_, seed) => period(3, seed));
    expect(blue.every((frames) => frames >= 270 && frames <= 400)).toBe(true);
    expect(Math.max(...blue) - Math.min(...blue)).toBeGreaterThan(100);
  });

  test.each([
    [0, -1, Pose.BankRight],
    [9, 1, Pose.BankLeft],
  ])('a diver from column %d banks the way it goes', (column, side, pose) => {
    const game = calmGame();
    const alien = dive(game, 3, column, side);
    run(game, 60);
    expect(alien.body.sprite).toBe(ALIEN_SPRITES[Kind.Blue][pose]);
  });

  test('a survivor comes in from the top and rejoins', () => {
    const game = calmGame();
    const alien = dive(game, 3, 0);
    runUntil(game, () => alien.state === State.Returning);
    expect(alien.body.y).toBe(0);
    runUntil(game, () => alien.state === State.InFormation);
    expect([alien.body.x, alien.body.y]).toEqual([alienAt(game, 4, 0).body.x, alienAt(game, 3, 1).body.y]);
  });
});

describe('end of a wave', () => {
  test.each([
    ['4 in formation', ({ row, column }) => row === 5 && column < 5, State.Returning],
    ['3 in formation', ({ row, column }) => row === 5 && column < 4, State.Diving],
    ['no blue or purple', ({ row, column }) => row < 2 || (row === 5 && column === 0), State.Diving],
  ])('with %s', (_, stays, state) => {
    const game = calmGame();
    remove(game, (alien) => !stays(alien));
    const alien = dive(game, 5, 0);
    runUntil(game, () => alien.body.y === 0);
    expect(alien.state).toBe(state);
  });

  test('the last divers zigzag, and home in', () => {
    const game = calmGame();
    remove(game, ({ row, column }) => row !== 2 || column !== 1);
    game.ship.body.x = 150 * PX;
    const alien = dive(game, 2, 1);
    runUntil(game, () => alien.body.y === 0);
    const path = Array.from({ length: 180 }, () => (run(game, 1), alien.body.x));
    const headings = path
      .slice(1)
      .map((x, i) => Math.sign(x - path[i]))
      .filter(Boolean);
    expect(
      headings.filter((heading, i) => i > 0 && heading !== headings[i - 1]).length,
    ).toBeGreaterThanOrEqual(3);
    expect(alien.swing.pivot).toBe(game.ship.body.x);
  });
});
