import { Scene } from '../../../games/galaxian/arcade/arcade';
import { Cabinet } from '../../games/cabinet';
import { atTitle, FRAME, framesPlayed, playing, score } from '../../games/on-machine';

test('a scripted game scores and ends, the same way each time', () => {
  const [first, second] = [1, 2].map(() => {
    const system = playing();
    system.press('space');
    system.run(40);
    return system.report();
  });
  expect(first.screen.join()).toContain('GAME OVER');
  expect(score(first.screen)).toBeGreaterThan(300);
  expect(second).toEqual(first);
});

test('the same recorded controls give the same scores under Node and on the machine', () => {
  const system = atTitle();
  const cabinet = new Cabinet();
  cabinet.run(framesPlayed(system));
  cabinet.start();
  system.tap('space');
  system.run(FRAME);
  const [expected, actual]: number[][] = [[], []];
  for (let frame = 0; frame < 3000 && cabinet.arcade.scene === Scene.Playing; frame++) {
    for (const [action, key] of cabinet.fly()) system[action](key);
    system.run(FRAME);
    if (frame % 20 !== 0) continue;
    expected.push(cabinet.game.score);
    actual.push(score(system.screen()));
  }
  expect(actual).toEqual(expected);
  expect(cabinet.game.wave).toBeGreaterThan(1);
});
