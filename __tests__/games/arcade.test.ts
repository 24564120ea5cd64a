import { Scene } from '../../games/galaxian/arcade/arcade';
import { initialAt } from '../../games/galaxian/arcade/initials';
import { FrameCounter } from '../../games/galaxian/system/frame-counter';
import { Cabinet } from './cabinet';

describe('controls', () => {
  function steering(...steps) {
    const cabinet = new Cabinet();
    return steps.map((step) => {
      for (const word of step.split(' ').filter(Boolean)) {
        if (word[0] === '+') cabinet.press(word.slice(1));
        else if (word[0] === '-') cabinet.release(word.slice(1));
        else cabinet.tap(word);
      }
      cabinet.run();
      return cabinet.input.steer;
    });
  }

  test('arrows, A and D, and the keypad steer; a tap shorter than a frame counts once', () => {
    expect(steering('left', '', 'a', '4', 'right', 'd', '6', '')).toEqual([-1, 0, -1, -1, 1, 1, 1, 0]);
  });

  test('with both directions held, the later one wins, and repeats change nothing', () => {
    expect(steering('+left', '+right', '+left', '-right', '+a -left', '-a')).toEqual([-1, 1, 1, -1, -1, 0]);
  });

  test('a direction that is still down from the initials steers only once it is pressed again', () => {
    const cabinet = new Cabinet().start().lose();
    cabinet.run(60);
    cabinet.press('d');
    cabinet.start().run(1);
    const { body } = cabinet.game.ship;
    const centre = body.x;
    cabinet.run(150);
    expect([cabinet.arcade.scene, body.x]).toEqual([Scene.Playing, centre]);
    cabinet.press('d');
    cabinet.run(5);
    expect(body.x).toBeGreaterThan(centre);
  });

  test('a tap of Space shorter than a frame fires', () => {
    const cabinet = new Cabinet().start();
    cabinet.run(5);
    expect(cabinet.game.shots).toBe(0);
    cabinet.tap('space');
    cabinet.run();
    expect(cabinet.game.shots).toBe(1);
  });

  test.each(['q', 'esc'])('%s quits', (key) => {
    const cabinet = new Cabinet().start();
    expect(cabinet.controls.quit).toBe(false);
    cabinet.tap(key);
    expect(cabinet.controls.quit).toBe(true);
  });

  test('P freezes the game until it is pressed again, however it repeats', () => {
    const cabinet = new Cabinet().start();
    cabinet.run(300);
    const frozen = JSON.stringify(cabinet.game);
    for (let i = 0; i < 10; i++) {
      cabinet.press('p');
      cabinet.tap('space', 'left');
      cabinet.run(2);
    }
    expect([cabinet.arcade.scene, JSON.stringify(cabinet.game)]).toEqual([Scene.Paused, frozen]);
    cabinet.release('p');
    cabinet.tap('p');
    cabinet.run();
    expect(cabinet.arcade.scene).toBe(Scene.Playing);
  });
});

describe('attract mode', () => {
  test('shows the title, the score table and a demo that scores for nobody, over and over', () => {
    const cabinet = new Cabinet();
    const scenes = [Scene.Title];
    while (scenes.length < 5) {
      cabinet.run();
      if (cabinet.arcade.scene !== scenes.at(-1)) scenes.push(cabinet.arcade.scene);
    }
    expect(scenes).toEqual([Scene.Title, Scene.ScoreTable, Scene.Demo, Scene.Title, Scene.ScoreTable]);
    expect(cabinet.game.score).toBeGreaterThan(500);
    expect([cabinet.arcade.score, cabinet.arcade.highScores.scoreAt(0)]).toEqual([0, 0]);
  });

  test.each(['Title', 'ScoreTable', 'Demo'])('one press starts a fresh game from %s', (scene) => {
    const cabinet = new Cabinet();
    while (cabinet.arcade.scene !== Scene[scene]) cabinet.run();
    cabinet.run(400);
    const { arcade, game } = cabinet.start();
    expect([arcade.scene, game.score, game.ships, game.swarm.census.alive]).toEqual([
      Scene.Playing,
      0,
      3,
      46,
    ]);
  });

  test('the moment of the press decides the game', () => {
    const gameAfter = (frames) => {
      const cabinet = new Cabinet();
      cabinet.run(frames);
      cabinet.start().run(1000);
      return cabinet.game.swarm.formation.aliens.map(({ body }) => body.x).join();
    };
    expect(gameAfter(30)).toBe(gameAfter(30));
    expect(new Set([30, 31, 32, 33].map(gameAfter)).size).toBe(4);
  });
});

describe('game over', () => {
  /** What a held Space sends in a frame, counted from the one in which it went down. */
  const HELD_SPACE = {
    'a held key': (cabinet, frame) => frame === 0 && cabinet.press('space'),
    'repeated make codes': (cabinet, frame) => frame % 2 === 0 && cabinet.press('space'),
    'taps after 660 ms': (cabinet, frame) =>
      (frame === 0 || (frame >= 40 && frame % 2 === 0)) && cabinet.tap('space'),
  };

  describe.each(Object.entries(HELD_SPACE))('Space as %s', (_, send) => {
    test.each([-100, -39, -10, 0, 20])('from frame %d of the result does not skip it', (from) => {
      const cabinet = new Cabinet().start();
      while (cabinet.game.ships > 0 || cabinet.game.wreckAge < 110 + Math.min(from, 0)) cabinet.run();
      cabinet.run(Math.max(from, 0));
      for (let frame = 0; frame < 400; frame++) {
        send(cabinet, frame);
        cabinet.run();
      }
      expect(cabinet.arcade.scene).toBe(Scene.Result);
      cabinet.release('space');
      cabinet.run(50);
      expect(cabinet.start().arcade.scene).toBe(Scene.Playing);
    });
  });

  function result() {
    const cabinet = new Cabinet().start();
    cabinet.lose(() => cabinet.tap('space')).run(60);
    return cabinet;
  }

  function type(cabinet, keys) {
    for (const key of keys.split(' ')) {
      cabinet.tap(key);
      cabinet.run();
    }
    const { highScores } = cabinet.arcade;
    return String.fromCharCode(...[0, 1, 2].map((i) => initialAt(highScores.initialsAt(highScores.rank), i)));
  }

  test.each([
    ['a d p', 'ADP'],
    ['z 0 m x', 'Z0M'],
    ['a a backspace backspace backspace k ; l', 'KL-'],
    ['up up right down right right up left up', 'B-A'],
    [`${'up '.repeat(17)}right 1 2`, 'Q12'],
  ])('the keys %s give the initials %s', (keys, initials) => {
    expect(type(result(), keys)).toBe(initials);
  });

  test('keys that come within one frame keep their order', () => {
    const cabinet = result();
    cabinet.tap('e', 'v');
    expect(type(cabinet, 'a')).toBe('EVA');
  });

  test('the next game starts with the last initials, and typing replaces all three', () => {
    const cabinet = result();
    type(cabinet, 'e v a');
    cabinet
      .start()
      .lose(() => cabinet.tap('space'))
      .run(60);
    expect([type(cabinet, 'tab'), type(cabinet, 'j o')]).toEqual(['EVA', 'JO-']);
  });

  test('steering that goes on after the end types nothing', () => {
    const cabinet = new Cabinet().start();
    cabinet.lose(() => cabinet.tap('space', 'a'));
    for (let frame = 0; frame < 120; frame++) {
      if (frame % 2 === 0) cabinet.tap('a');
      cabinet.run();
    }
    expect(type(cabinet, 'tab')).toBe('---');
  });

  test('Enter goes to the title', () => {
    const cabinet = result();
    type(cabinet, 'enter');
    expect(cabinet.arcade.scene).toBe(Scene.Title);
  });
});

test.each([60, 47, 30, 12, 5])(
  'the frame counter reads a steady %d a second within 5%% from the first second on',
  (rate) => {
    for (const phase of [0, 0.3, 0.6, 0.9]) {
      const counter = new FrameCounter();
      const readings = Array.from({ length: 20 * rate }, (_, frame) => {
        counter.count(Math.floor((frame * 18.2) / rate + phase));
        return counter.perSecond;
      });
      expect(
        readings.slice(rate).every((reading) => Math.abs(reading - rate) <= Math.max(1, 0.05 * rate)),
      ).toBe(true);
      expect(new Set(readings.slice(3 * rate))).toEqual(new Set([rate]));
    }
  },
);
