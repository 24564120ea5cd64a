import { Pilot } from '../../../games/galaxian/arcade/pilot';
import { Game } from '../../../games/galaxian/rules/game';

const GAMES = 50;
const LONGEST_SECONDS = 900;

function playGames(name, hire) {
  const games = Array.from({ length: GAMES }, (_, i) => {
    const game = new Game();
    game.start(i + 1);
    const player = hire(game);
    let frames = 0;
    for (; !game.over && frames < LONGEST_SECONDS * 60; frames++) {
      player.step();
      game.step(player.steer, player.fire);
    }
    return { seconds: Math.round(frames / 60), wave: game.wave, score: game.score };
  });
  const sorted = (figure) => games.map((game) => game[figure]).sort((a, b) => a - b);
  const results = { seconds: sorted('seconds'), waves: sorted('wave'), scores: sorted('score') };
  if (process.env.SHOW_FAIRNESS) show(name, results);
  return results;
}

function show(name, { seconds, waves, scores }) {
  const spread = (values) => [values[0], values[GAMES / 2], values[GAMES - 1]].join(' / ');
  const cleared = waves.filter((wave) => wave > 1).length;
  process.stdout.write(
    `${name}: ${spread(seconds)} s, wave ${spread(waves)}, score ${spread(scores)}, cleared ${cleared}\n`,
  );
}

const still = (steer, fire) => () => ({ steer, fire, step() {} });

test('a player who never moves or fires loses within three minutes, but not at once', () => {
  const { seconds } = playGames('idle', still(0, false));
  expect(seconds[GAMES - 1]).toBeLessThan(180);
  expect(seconds[0]).toBeGreaterThan(15);
});

test('a corner is no shelter', () => {
  expect(playGames('corner', still(-1, true)).seconds[GAMES - 1]).toBeLessThan(180);
});

test("the demo's pilot clears wave 1 in most games, and never lasts for ever", () => {
  const { seconds, waves, scores } = playGames('pilot', (game) => new Pilot(game));
  expect(waves.filter((wave) => wave > 1).length).toBeGreaterThan(0.8 * GAMES);
  expect(seconds[GAMES - 1]).toBeLessThan(LONGEST_SECONDS);
  expect(new Set(scores).size).toBeGreaterThan(0.8 * GAMES);
});
