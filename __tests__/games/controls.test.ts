import { Scene } from '../../games/galaxian/arcade/arcade';
import { initialAt } from '../../games/galaxian/arcade/initials';
import { columnOf } from '../../games/galaxian/rules/field';
import { Cabinet } from './cabinet';

const shipColumn = ({ game }) => columnOf(game.ship.body.x);

/** The ship's column in each of so many frames. */
const path = (cabinet, frames) => Array.from({ length: frames }, () => (cabinet.run(), shipColumn(cabinet)));

/** At the result of a game that made the table, once letters count. */
function atInitials() {
  const cabinet = new Cabinet().start();
  cabinet.press('space');
  cabinet.lose();
  cabinet.release('space');
  cabinet.run(60);
  return cabinet;
}

describe('the mouse', () => {
  test('the ship goes as it does for a held key, and stays on the very column', () => {
    const [byMouse, byKey] = [new Cabinet().start(), new Cabinet().start()];
    byMouse.point(25);
    byKey.press('left');
    expect(path(byMouse, 80)).toEqual(path(byKey, 80).map((column) => Math.max(25, column)));
  });

  test('a pointer beyond the wall leaves the ship whole', () => {
    const cabinet = new Cabinet().start();
    cabinet.point(79);
    expect(path(cabinet, 130).slice(-10)).toEqual(Array(10).fill(77));
  });

  test('whichever was used last steers, and Space is not steering', () => {
    const cabinet = new Cabinet().start();
    const steps = [
      () => cabinet.point(10),
      () => cabinet.tap('space'),
      () => cabinet.press('right'),
      () => cabinet.point(11),
      () => cabinet.press('right'),
      () => cabinet.release('right'),
      () => cabinet.button(true),
    ];
    const directions = steps.map((step) => {
      const from = shipColumn(cabinet);
      step();
      cabinet.run(6);
      return Math.sign(shipColumn(cabinet) - from);
    });
    expect(directions).toEqual([-1, -1, 1, -1, 1, 0, -1]);
  });

  test('the button starts a game and fires while it is held, and steers nothing until the mouse has moved', () => {
    const cabinet = new Cabinet();
    cabinet.button(true);
    cabinet.run(80);
    expect([cabinet.arcade.scene, shipColumn(cabinet)]).toEqual([Scene.Playing, 40]);
    expect(cabinet.game.shots).toBeGreaterThan(1);
  });
});

describe('firing without Space', () => {
  function shots(...keys) {
    const cabinet = new Cabinet().start();
    for (const key of keys) cabinet.press(key);
    cabinet.run(200);
    return cabinet.game.shots;
  }

  test.each([[['up', 'left']], [['w', 'w', 'left']], [['shift', 'left']], [['left', 'shift']]])(
    '%j fires as often as a held Space',
    (keys) => {
      expect(shots(...keys)).toBe(shots('space', 'left'));
      expect(shots(...keys)).toBeGreaterThan(3);
    },
  );

  test.each([[['up', 'w']], [['shift']], [['shift', 'a']]])('%j does not fire', (keys) => {
    expect(shots(...keys)).toBe(0);
  });

  test('Shift with an arrow fires even if both are up again within the frame, and starts no game', () => {
    const [playing, atTitle] = [new Cabinet().start(), new Cabinet()];
    for (const cabinet of [playing, atTitle]) {
      cabinet.press('shift');
      cabinet.tap('right');
      cabinet.release('shift');
      cabinet.run();
    }
    expect([playing.game.shots, atTitle.arcade.scene]).toEqual([1, Scene.Title]);
  });

  test('a capital letter does not fire while an arrow is held', () => {
    const cabinet = new Cabinet().start();
    for (const key of ['left', 'shift', 'd']) cabinet.press(key);
    cabinet.release('shift');
    cabinet.run();
    expect(cabinet.game.shots).toBe(0);
  });

  test('auto-fire neither starts a game nor holds up the next, and stays on for it', () => {
    const cabinet = new Cabinet();
    cabinet.tap('w');
    cabinet.run(10);
    expect(cabinet.arcade.scene).toBe(Scene.Title);
    cabinet.start().lose().run(100);
    expect(cabinet.arcade.scene).toBe(Scene.Result);
    cabinet.start().run();
    expect([cabinet.arcade.scene, cabinet.game.shots]).toEqual([Scene.Playing, 1]);
  });
});

test('W, M and Up enter initials, and switch nothing meanwhile', () => {
  const cabinet = atInitials();
  for (const key of ['w', 'm', 'up', 'up', 'up', 'up']) {
    cabinet.tap(key);
    cabinet.run();
  }
  const { editor, autoFire, soundIsOn } = cabinet.arcade;
  expect(String.fromCharCode(...[0, 1, 2].map((place) => initialAt(editor.initials, place)))).toBe('WMD');
  expect([autoFire, soundIsOn]).toEqual([false, false]);
});
