import { ALIEN_SPRITES, Pose } from '../../games/galaxian/art/aliens';
import { Kind } from '../../games/galaxian/rules/alien';
import { columnOf, DOT_WIDTH, PX } from '../../games/galaxian/rules/field';
import { alienAt, calmGame, living, newGame, remove, run } from './scenes';

function swayRange(game) {
  const start = game.swarm.formation.x;
  const offsets = Array.from({ length: 2500 }, () => {
    run(game, 1);
    return (game.swarm.formation.x - start) / PX;
  });
  return [Math.min(...offsets), Math.max(...offsets)];
}

describe('formation', () => {
  test('has 2 flagships, 6 red, 8 purple and 3 rows of 10 blue', () => {
    const rows = Array.from({ length: 6 }, () => [...'..........']);
    for (const { row, column, kind } of living(newGame())) rows[row][column] = Kind[kind][0];
    expect(rows.map((row) => row.join(''))).toEqual([
      '...F..F...',
      '..RRRRRR..',
      '.PPPPPPPP.',
      'BBBBBBBBBB',
      'BBBBBBBBBB',
      'BBBBBBBBBB',
    ]);
  });

  test('every alien beats its wings', () => {
    const game = calmGame();
    const seen = living(game).map(() => new Set());
    for (let frame = 0; frame < 60; frame++) {
      run(game, 1);
      living(game).forEach((alien, i) => seen[i].add(ALIEN_SPRITES[alien.kind].indexOf(alien.body.sprite)));
    }
    for (const poses of seen) expect(poses).toEqual(new Set([Pose.WingsUp, Pose.WingsDown]));
  });

  test('no two kinds share a silhouette in any pose', () => {
    const silhouette = (sprite) => [...sprite.pairs].map((pair) => Math.sign(pair >> 4)).join('');
    const shapes = ALIEN_SPRITES.flatMap((poses) => [...new Set(poses.map(silhouette))]);
    expect(new Set(shapes).size).toBe(shapes.length);
  });
});

describe('sway', () => {
  test('is 1 px in 4 frames', () => {
    const game = calmGame();
    const start = alienAt(game, 5, 0).body.x;
    run(game, 80);
    expect(alienAt(game, 5, 0).body.x - start).toBe(20 * PX);
  });

  test('goes about 32 px each way, and further as edge columns empty', () => {
    expect(swayRange(calmGame())).toEqual([-30, 30]);
    const game = calmGame();
    remove(game, ({ column }) => column < 2);
    expect(swayRange(game)).toEqual([-64, 30]);
  });

  test('never descends, nor leaves the screen', () => {
    const game = calmGame();
    const heights = living(game).map(({ body }) => body.y);
    const columns = new Set<number>();
    for (let frame = 0; frame < 1000; frame++) {
      run(game, 1);
      for (const { body } of living(game)) columns.add(body.left).add(body.left + body.sprite.width - 1);
    }
    expect(living(game).map(({ body }) => body.y)).toEqual(heights);
    expect([Math.min(...columns), Math.max(...columns)]).toEqual([0, 79]);
  });

  test('halts while the shot passes close beside a column, so that a near miss stays a miss', () => {
    const game = calmGame();
    const { formation } = game.swarm;
    const alien = alienAt(game, 5, 0);
    game.ship.shotInFlight = true;
    Object.assign(game.ship.shot, { x: (columnOf(alien.body.x) + 3) * DOT_WIDTH, y: alien.body.y + 200 });
    const start = formation.x;
    run(game, 20);
    expect(formation.x).toBe(start);
    run(game, 30);
    expect(formation.x).toBeGreaterThan(start);
    expect(game.score).toBe(0);
  });
});
