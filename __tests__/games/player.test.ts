import fc from 'fast-check';
import { ALIEN_SPRITES } from '../../games/galaxian/art/aliens';
import { BOMB, SHIP, SHOT } from '../../games/galaxian/art/ship';
import { State } from '../../games/galaxian/rules/alien';
import { Body } from '../../games/galaxian/rules/body';
import { columnOf, DOT_HEIGHT, DOT_WIDTH, PX } from '../../games/galaxian/rules/field';
import { peelOff } from '../../games/galaxian/rules/flight';
import { GROUPS, Layer } from '../../games/galaxian/view/layer';
import {
  alienAt,
  bombShip,
  calmGame,
  fliers,
  living,
  newGame,
  remove,
  run,
  runUntil,
  sendConvoy,
  shoot,
} from './scenes';

describe('player', () => {
  test('moves 1 px a frame, and stops at the edges', () => {
    const game = calmGame();
    run(game, 1, 1);
    const start = game.ship.body.x;
    run(game, 30, 1);
    expect(game.ship.body.x - start).toBe(30 * PX);
    run(game, 200, 1);
    expect(game.ship.body.left).toBe(75);
    run(game, 300, -1);
    expect(game.ship.body.left).toBe(0);
  });

  test.each([-1, 1])('a tap toward %d shows in its first frame and moves 3 columns at most', (steer) => {
    for (let offset = 0; offset < DOT_WIDTH; offset++) {
      const game = calmGame();
      game.ship.body.x += offset;
      const start = game.ship.body.left;
      run(game, 1, steer);
      expect(game.ship.body.left).toBe(start + steer);
      run(game, 8, steer);
      expect(game.ship.body.left).toBe(start + 3 * steer);
    }
  });

  test('the shot rests on the nose, then flies straight at 4 px a frame', () => {
    const game = calmGame();
    const { body, shot } = game.ship;
    run(game, 10, -1);
    const { x, y, top } = { ...shot, top: shot.top };
    expect([x, top]).toEqual([body.x, body.top - 1]);
    run(game, 1, 0, true);
    expect(shot.top).toBe(top - 1);
    run(game, 9, 1, true);
    expect([shot.x, y - shot.y, game.shots]).toEqual([x, 40 * PX, 1]);
  });

  test('a held key fires in the frame after the shot is back', () => {
    const game = calmGame();
    run(game, 1, 0, true);
    while (game.ship.shotInFlight) run(game, 1, 0, true);
    run(game, 1, 0, true);
    expect([game.ship.shotInFlight, game.shots]).toEqual([true, 2]);
  });
});

describe('hit boxes', () => {
  function litDots(body) {
    const layer = new Layer(new Int32Array(GROUPS));
    layer.sprite(body.sprite, body.left, body.top);
    const dots = new Set();
    layer.cells.forEach((cell, i) => {
      if (cell & 0x0f) dots.add(2 * i);
      if (cell & 0xf0) dots.add(2 * i + 1);
    });
    return dots;
  }

  test('two bodies touch exactly when they are drawn on the same dot', () => {
    const place = fc.record({
      x: fc.integer({ min: 900, max: 1080 }),
      y: fc.integer({ min: 900, max: 1150 }),
    });
    const body = (...sprites) =>
      fc.tuple(fc.constantFrom(...sprites), place).map(([sprite, at]) => Object.assign(new Body(sprite), at));
    fc.assert(
      fc.property(body(SHIP, SHOT), body(BOMB, ...ALIEN_SPRITES.flat()), (ours, theirs) => {
        const dots = litDots(ours);
        return ours.touches(theirs) === [...litDots(theirs)].some((dot) => dots.has(dot));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  /** Fires from under an alien, and tells whether the shot got above it without ever leaving its columns. */
  function passesThrough(game, alien, across, below) {
    const { shot } = game.ship;
    game.ship.shotInFlight = true;
    shot.x = (columnOf(alien.body.x) + across) * DOT_WIDTH;
    shot.y = alien.body.y + 4 * DOT_HEIGHT + below;
    while (game.ship.shotInFlight && Math.abs(columnOf(shot.x) - columnOf(alien.body.x)) <= 2) {
      if (shot.top + 2 <= alien.body.top) return true;
      run(game, 1);
    }
    return false;
  }

  test('a shot never passes through an alien, seated or diving', () => {
    const shots = fc.record({
      row: fc.integer({ min: 0, max: 5 }),
      dives: fc.boolean(),
      wait: fc.integer({ min: 0, max: 130 }),
      across: fc.integer({ min: -2, max: 2 }),
      below: fc.integer({ min: 0, max: 49 }),
    });
    fc.assert(
      fc.property(shots, ({ row, dives, wait, across, below }) => {
        const game = calmGame();
        const alien = alienAt(game, row, 3);
        remove(game, (other) => other !== alien);
        if (dives) peelOff(alien, -1);
        run(game, wait);
        return !passesThrough(game, alien, across, below);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe('score', () => {
  test.each([
    ['blue', 5, 30, 60],
    ['purple', 2, 40, 80],
    ['red', 1, 50, 100],
    ['flagship', 0, 60, 150],
  ])('%s (row %d): %d in formation, %d diving', (_, row, seated, diving) => {
    const game = calmGame();
    remove(game, (alien) => alien.row !== row);
    expect(shoot(game, alienAt(game, row, 6))).toBe(seated);
    peelOff(alienAt(game, row, 3), -1);
    run(game, 80);
    expect(shoot(game, alienAt(game, row, 3))).toBe(diving);
  });
});

describe('diving flagship', () => {
  test.each([
    [0, 0, 150],
    [1, 0, 200],
    [1, 1, 200],
    [2, 0, 300],
    [2, 1, 300],
    [2, 2, 800],
  ])('with %d escorts, %d of them shot first, is worth %d', (count, shotFirst, points) => {
    const game = calmGame();
    remove(game, ({ row, column }) => row === 1 && column >= 2 + count);
    const { flagship, escorts } = sendConvoy(game);
    expect(escorts).toHaveLength(count);
    for (const escort of escorts.slice(0, shotFirst)) shoot(game, escort);
    expect(shoot(game, flagship)).toBe(points);
  });

  test('shows its value for 50 frames', () => {
    const game = calmGame();
    shoot(game, sendConvoy(game).flagship);
    const shown = () => game.blasts.all.some((blast) => blast.showsValue && blast.value === 300);
    runUntil(game, shown);
    expect(runUntil(game, () => !shown())).toBe(50);
  });
});

describe('lives', () => {
  test('there are three, and the game ends after the last', () => {
    const game = newGame();
    for (const left of [2, 1, 0]) {
      runUntil(game, () => game.ship.alive);
      bombShip(game);
      expect([game.ships, game.ship.alive, game.over]).toEqual([left, false, false]);
    }
    runUntil(game, () => game.over);
    expect(game.ship.alive).toBe(false);
  });

  test('one more comes at 7,000, once', () => {
    const game = calmGame();
    game.score = 6940;
    const ships = [0, 1, 2].map((column) => shoot(game, alienAt(game, 5, column)) && game.ships);
    expect(ships).toEqual([3, 4, 4]);
  });

  test('ramming kills both, and scores', () => {
    const game = newGame();
    const alien = alienAt(game, 5, 0);
    peelOff(alien, -1);
    game.swarm.shock = 1000;
    runUntil(game, () => alien.body.y > 2000);
    while (game.ship.alive) {
      game.ship.body.x = alien.body.x;
      run(game, 1);
    }
    expect([alien.state, game.ships, game.score]).toEqual([State.Gone, 2, 60]);
  });

  test('the next ship comes to a clear sky, and has a moment to get ready', () => {
    const game = newGame();
    runUntil(game, () => fliers(game).length === 2);
    bombShip(game);
    runUntil(game, () => game.ship.alive);
    expect(runUntil(game, () => living(game).some((alien) => alien.attacking))).toBeGreaterThanOrEqual(90);
  });
});

describe('waves', () => {
  test('the next comes 256 frames after the last alien has gone', () => {
    const game = calmGame();
    const last = alienAt(game, 5, 0);
    remove(game, (alien) => alien !== last);
    shoot(game, last);
    expect(runUntil(game, () => living(game).length > 0)).toBe(256);
    expect([game.wave, living(game).length]).toEqual([2, 46]);
  });
});
