import { Kind, State } from '../../games/galaxian/rules/alien';
import { Difficulty } from '../../games/galaxian/rules/difficulty';
import { PX } from '../../games/galaxian/rules/field';
import {
  alienAt,
  bombs,
  bombShip,
  calmGame,
  dive,
  fliers,
  living,
  newGame,
  remove,
  run,
  runUntil,
  safeGame,
  sendConvoy,
  shoot,
} from './scenes';

function atLevel(level) {
  const difficulty = new Difficulty();
  difficulty.startWave(level - 1);
  while (difficulty.level < level) difficulty.step();
  return difficulty;
}

const places = (aliens) => aliens.map(({ row, column }) => [row, column]);

describe('who dives', () => {
  function firstDiver(game) {
    runUntil(game, () => fliers(game).length > 0);
    return places(fliers(game))[0];
  }

  test('the topmost purple or blue of the outermost column, and reds once no flagship is left', () => {
    const game = calmGame();
    const next = () => {
      game.swarm.launcher.launchDiver(-1);
      const [place] = places(fliers(game));
      remove(game, (alien) => alien.flying);
      return place.join();
    };
    expect(Array.from({ length: 8 }, next)).toEqual(['3,0', '4,0', '5,0', '2,1', '3,1', '4,1', '5,1', '2,2']);
    remove(game, ({ kind }) => kind === Kind.Flagship);
    expect(next()).toBe('1,2');
  });

  test('from either flank, but from the far one when the swarm is near an edge', () => {
    const flanks = (startOffset) =>
      new Set(
        Array.from({ length: 12 }, (_, seed) => {
          const game = safeGame(seed);
          game.swarm.formation.x += startOffset * PX;
          return firstDiver(game)[1];
        }),
      );
    expect(flanks(-28)).toEqual(new Set([0, 9]));
    expect(flanks(0)).toEqual(new Set([0]));
  });

  test.each([
    [2, 2, 1.9],
    [5, 3, 1.2],
    [9, 4, 0.8],
    [14, 4, 0.45],
  ])('at difficulty %d, at most %d at once, with a try every %d s', (level, most, seconds) => {
    const game = safeGame();
    Object.assign(game.swarm.difficulty, atLevel(level), { step() {} });
    const divers = () => fliers(game).filter(({ kind }) => kind <= Kind.Purple).length;
    runUntil(game, () => divers() === 1);
    expect(runUntil(game, () => divers() === 2)).toBe(Math.round(seconds * 60));
    const counts = Array.from({ length: 1000 }, () => (run(game, 1), divers()));
    expect(Math.max(...counts)).toBe(most);
  });
});

describe('convoy', () => {
  test('is a flagship and two of the three reds below it, which keep their places beside it', () => {
    const game = calmGame();
    game.ship.body.x = 6 * PX;
    const { flagship, escorts } = sendConvoy(game);
    expect(places([flagship, ...escorts]).join(' ')).toBe('0,3 1,2 1,3');
    while (escorts[0].attacking) {
      expect(escorts.map(({ body }) => body.left - flagship.body.left)).toEqual([-6, 0]);
      run(game, 1);
    }
  });

  test.each([2, 8])('at difficulty %d, sets out every 9 - d/4 seconds', (level) => {
    const game = safeGame();
    Object.assign(game.swarm.difficulty, atLevel(level), { step() {} });
    const peeling = () => fliers(game).some((a) => a.kind === Kind.Flagship && a.state === State.PeelingOff);
    const frames = (9 - level / 4) * 60;
    expect(runUntil(game, peeling)).toBe(frames);
    run(game, 100);
    expect(100 + runUntil(game, peeling)).toBe(frames);
  });

  test('waits while another is out', () => {
    const game = safeGame();
    run(game, 500);
    const { flagship } = sendConvoy(game);
    expect(fliers(game).filter(({ kind }) => kind === Kind.Flagship)).toEqual([flagship]);
  });
});

describe('escape', () => {
  const flagships = (game) => living(game).filter(({ kind }) => kind === Kind.Flagship);

  function nextWaveAfterEscapes(game, escapes) {
    remove(game, ({ kind }) => kind === Kind.Red);
    for (let i = 0; i < escapes; i++) {
      const { flagship } = sendConvoy(game);
      runUntil(game, () => !flagship.attacking);
      expect(flagship.state).toBe(State.Gone);
    }
    remove(game, () => true);
    runUntil(game, () => living(game).length > 0);
    return flagships(game).length;
  }

  test('a flagship with no escort leaves for good, and up to two such join the next wave', () => {
    const game = calmGame();
    expect([1, 3, 0].map((escapes) => nextWaveAfterEscapes(game, escapes))).toEqual([3, 4, 2]);
    expect(game.score).toBe(0);
  });

  test.each([
    [1, State.Returning],
    [2, State.Gone],
  ])('a flagship that has lost %d of two escorts', (lost, state) => {
    const game = calmGame();
    const { flagship, escorts } = sendConvoy(game);
    for (const escort of escorts.slice(0, lost)) shoot(game, escort);
    runUntil(game, () => !flagship.attacking);
    expect(flagship.state).toBe(state);
  });
});

describe('shock', () => {
  test("a diving flagship's death stops launches and fire for 240 frames", () => {
    const game = safeGame();
    const flagship = dive(game, 0, 3);
    remove(game, ({ row, column }) => row > 0 && column > 0 && column < 6);
    dive(game, 3, 0);
    shoot(game, flagship);
    game.swarm.bombs.clear();
    const launch = jest.spyOn(game.swarm.launcher, 'step');
    const drop = jest.spyOn(game.swarm.bombs, 'drop');
    run(game, 239);
    expect([launch.mock.calls, drop.mock.calls]).toEqual([[], []]);
    run(game, 1);
    expect(launch).toHaveBeenCalled();
  });

  test("a seated flagship's death does not", () => {
    const game = calmGame();
    remove(game, ({ row }) => row > 0);
    shoot(game, alienAt(game, 0, 3));
    expect(game.swarm.shock).toBe(0);
  });
});

describe('enemy shots', () => {
  function firingHeights(lowestRow) {
    const game = calmGame();
    remove(game, ({ row }) => row > lowestRow);
    const heights: number[] = [];
    game.swarm.bombs.drop = (diver) => heights.push(diver.y / PX);
    const alien = dive(game, 2, 1);
    runUntil(game, () => !alien.attacking);
    return heights;
  }

  test('only divers fire, at three heights in mid-screen, and at more as bottom rows empty', () => {
    expect(firingHeights(5)).toEqual([116, 136, 156]);
    expect(firingHeights(3)).toEqual([76, 96, 116, 136, 156]);
  });

  test('they are aimed with some error, fall 2 px a frame, and are 14 at most', () => {
    const game = calmGame();
    const { body } = alienAt(game, 3, 4);
    game.ship.body.x = body.x + 15 * PX;
    for (let i = 0; i < 20; i++) game.swarm.bombs.drop(body, game.ship.body);
    const falling = bombs(game);
    expect(falling).toHaveLength(14);
    const { y } = falling[0].body;
    run(game, 72);
    expect(falling[0].body.y - y).toBe(144 * PX);
    const misses = falling.map((bomb) => (bomb.body.x - game.ship.body.x) / PX);
    expect(misses.every((miss) => Math.abs(miss) <= 30)).toBe(true);
    expect([Math.min(...misses), Math.max(...misses)].map(Math.sign)).toEqual([-1, 1]);
  });
});

describe('difficulty', () => {
  test('the base is 2 and gains 1 a wave, up to 7', () => {
    const game = calmGame();
    const levels = Array.from({ length: 8 }, () => {
      const { level } = game.swarm.difficulty;
      run(game, 1200);
      remove(game, () => true);
      runUntil(game, () => living(game).length > 0);
      return level;
    });
    expect(levels).toEqual([2, 3, 4, 5, 6, 7, 7, 7]);
  });

  test('the extra gains 1 in 1200 frames, up to 7', () => {
    const game = calmGame();
    expect(runUntil(game, () => game.swarm.difficulty.level === 3)).toBe(1200);
    run(game, 8 * 1200);
    expect(game.swarm.difficulty.level).toBe(9);
  });

  test.each([
    [9, 8],
    [7, 7],
  ])('a death takes 1 from the extra: %d becomes %d', (before, after) => {
    const game = newGame();
    Object.assign(game.swarm.difficulty, atLevel(before));
    bombShip(game);
    expect(game.swarm.difficulty.level).toBe(after);
  });
});
