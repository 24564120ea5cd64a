import { Soundtrack } from '../../games/galaxian/sound/soundtrack';
import { MAX_HERTZ, MAX_VOLUME, Voice } from '../../lib/abi/sound';
import { Cabinet } from './cabinet';
import { living, remove } from './scenes';

describe('the soundtrack', () => {
  /** What the voices sound in each of so many frames. */
  function listen(cabinet, frames, step = () => cabinet.run()) {
    const soundtrack = new Soundtrack(cabinet.arcade);
    return Array.from({ length: frames }, () => {
      step();
      soundtrack.step();
      return [...soundtrack.volumes].map((volume, voice) => ({
        volume,
        hertz: volume && soundtrack.hertz[voice],
      }));
    });
  }

  test.each([
    [46, 15],
    [21, 25],
    [3, 50],
  ])('with %d aliens, it throbs %d times in ten seconds', (aliens, beats) => {
    const cabinet = new Cabinet().start();
    const { game } = cabinet;
    cabinet.run(90);
    game.swarm.launcher.step = () => {};
    const doomed = living(game).slice(aliens);
    remove(game, (alien) => doomed.includes(alien));
    const volumes = listen(cabinet, 601).map((voices) => voices[Voice.Triangle].volume);
    expect(volumes.filter((volume, frame) => volume > volumes[frame - 1])).toHaveLength(beats);
  });

  test('a whole game has hits, wrecks, a bonus ship and cleared waves, all within what the device takes', () => {
    const cabinet = new Cabinet().start();
    const { game } = cabinet;
    game.score = 6000;
    const moments = {};
    let frame = 0;
    const heard = listen(cabinet, 9000, () => {
      if (game.wave === 1) cabinet.fly();
      else cabinet.run();
      const news = {
        hit: game.hits > 0,
        wreck: !game.ship.alive,
        bonus: game.bonusNotice,
        wave: game.waveBreak,
      };
      for (const name in news) if (news[name]) moments[name] ??= frame;
      frame++;
    });
    expect(heard[moments.hit - 1][Voice.Noise].volume).toBe(0);
    expect(heard[moments.hit][Voice.Noise]).toEqual({ hertz: 6000, volume: 12 });
    expect(heard[moments.wreck][Voice.Noise]).toEqual({ hertz: 2000, volume: 15 });
    expect(heard[moments.bonus + 4][Voice.Square1].hertz).toBe(1047);
    expect(heard[moments.wave][Voice.Square1].hertz).toBe(698);
    expect(
      heard.flat().filter(({ hertz, volume }) => hertz < 0 || hertz > MAX_HERTZ || volume > MAX_VOLUME),
    ).toEqual([]);
    expect(
      heard
        .slice(-600)
        .flat()
        .some(({ volume }) => volume > 0),
    ).toBe(false);
  });
});
