import fc from 'fast-check';
import { HighScores, NOT_RANKED } from '../../games/galaxian/arcade/high-scores';

const table = (scores) => [0, 1, 2, 3, 4].map((rank) => scores.scoreAt(rank));

function play(scores, ...steps) {
  scores.startGame();
  for (const score of steps) {
    scores.update(score, scores.initials);
    scores.merge();
  }
}

test('a game has one entry, which climbs as it scores', () => {
  const scores = new HighScores();
  for (const score of [500, 300, 100]) play(scores, score);
  play(scores, 30, 200, 400);
  expect([table(scores), scores.rank]).toEqual([[500, 400, 300, 100, 0], 1]);
});

test('a tie goes to the earlier game, and a sixth place is not kept', () => {
  const scores = new HighScores();
  for (const score of [50, 40, 30, 20, 10]) play(scores, score);
  play(scores, 10);
  expect(scores.rank).toBe(NOT_RANKED);
  play(scores, 50);
  expect([table(scores), scores.rank]).toEqual([[50, 50, 40, 30, 20], 1]);
});

test('runs that take turns with the same words keep the best five of all their games', () => {
  const move = fc.record({ run: fc.nat(2), newGame: fc.boolean(), points: fc.integer({ min: 1, max: 9 }) });
  fc.assert(
    fc.property(fc.array(move, { maxLength: 60, size: 'max' }), (moves) => {
      const shared = new HighScores();
      const runs = [0, 1, 2].map(() => ({ scores: new HighScores(), game: -1 }));
      const games = [0, 0, 0, 0, 0];
      const sync = (scores) => {
        scores.words.set(shared.words);
        scores.merge();
        shared.words.set(scores.words);
      };
      for (const { run, newGame, points } of moves) {
        const player = runs[run];
        if (newGame || player.game < 0) {
          player.scores.startGame();
          player.game = games.push(0) - 1;
        }
        player.scores.update((games[player.game] += points), 0);
        sync(player.scores);
      }
      expect(table(shared)).toEqual(games.sort((a, b) => b - a).slice(0, 5));
    }),
    { seed: 1 },
  );
});

test('whatever the words hold, none turns negative, which nvram_set would refuse', () => {
  const words = fc.array(fc.oneof(fc.nat(), fc.constantFrom(0, 0x7fffffff)), {
    minLength: 17,
    maxLength: 17,
  });
  fc.assert(
    fc.property(words, (saved) => {
      const scores = new HighScores();
      scores.words.set(saved);
      play(scores, 30, 7000);
      return scores.words.every((word) => word >= 0);
    }),
    { seed: 1 },
  );
});
