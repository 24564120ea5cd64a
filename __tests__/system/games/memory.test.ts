import { boot, LoadError } from '../../../lib';
import { builtGame } from '../../games/random-play';

function outcome(frames) {
  try {
    const system = boot(builtGame(), { frames });
    system.run(1.5);
    if (system.deaths.length > 0) return system.ended ? 'killed' : 'one process left behind';
    return /cannot start|FPS/.exec(system.screen()[0])?.[0];
  } catch (error) {
    if (error instanceof LoadError) return 'refused';
    throw error;
  }
}

test('however few frames there are, the game plays, or ends with a reason', () => {
  const outcomes = new Set(Array.from({ length: 50 }, (_, i) => outcome(30 + i)));
  expect(outcomes).toEqual(new Set(['refused', 'cannot start', 'killed', 'FPS']));
});
