import { builtGame, expectSoundPlay } from '../../games/random-play';

test('an hour of random keys: no fault, no growth of the heap, 60 FPS throughout', () => {
  expectSoundPlay(builtGame(), 3600);
}, 240_000);
