import { Arcade, Scene } from '../../games/galaxian/arcade/arcade';
import { Pilot } from '../../games/galaxian/arcade/pilot';
import { Controls } from '../../games/galaxian/input/controls';
import { Input } from '../../games/galaxian/input/input';
import { Keyboard } from '../../games/galaxian/input/keyboard';
import { Mouse } from '../../games/galaxian/input/mouse';
import { keystrokeNamed } from '../../lib/abi/key-names';
import { SCANCODE_RELEASE } from '../../lib/abi/scancodes';
import { MouseWord } from '../../lib/abi/syscalls';

/** Both processes' logic under Node, joined by an ordinary object instead of a shared page. */
export class Cabinet {
  readonly controls = new Controls();
  readonly input = new Input();
  readonly arcade = new Arcade();
  readonly game = this.arcade.game;
  private readonly keyboard = new Keyboard(this.controls);
  private readonly mouse = new Mouse(this.controls);
  private readonly pilot = new Pilot(this.game);
  private held = new Set<string>();

  press(key: string) {
    this.keyboard.accept(keystrokeNamed(key).key);
  }

  release(key: string) {
    this.keyboard.accept(keystrokeNamed(key).key | SCANCODE_RELEASE);
  }

  /** Each key goes down and up between two frames. */
  tap(...keys: string[]) {
    for (const key of keys) {
      this.press(key);
      this.release(key);
    }
  }

  point(column: number) {
    this.mouse.state[MouseWord.Column] = column;
    this.mouse.state[MouseWord.Moves]++;
    this.mouse.publish();
  }

  button(isDown: boolean) {
    this.mouse.state[MouseWord.IsDown] = Number(isDown);
    this.mouse.state[MouseWord.Clicks] += Number(isDown);
    this.mouse.publish();
  }

  run(frames = 1) {
    for (let i = 0; i < frames; i++) {
      this.input.poll(this.controls);
      this.arcade.step(this.input);
      if (this.arcade.highScores.unsaved) this.arcade.highScores.merge();
    }
  }

  /** Lets the demo's pilot work the keys for a frame, and gives what it did with them. */
  fly() {
    const { pilot } = this;
    pilot.step();
    const wanted = new Set([pilot.steer < 0 && 'left', pilot.steer > 0 && 'd', pilot.fire && 'space']);
    const actions: ['press' | 'release', string][] = [];
    for (const key of ['left', 'd', 'space']) {
      if (wanted.has(key) !== this.held.has(key)) actions.push([wanted.has(key) ? 'press' : 'release', key]);
    }
    for (const [action, key] of actions) this[action](key);
    this.held = wanted as Set<string>;
    this.run();
    return actions;
  }

  start() {
    this.tap('space');
    this.run();
    return this;
  }

  /** Plays to the first frame of the result, and calls `everyFrame` before each. */
  lose(everyFrame = () => {}) {
    while (this.arcade.scene === Scene.Playing) {
      everyFrame();
      this.run();
    }
    return this;
  }
}
