/* The pictures of the tour: the debug view over the real game, and over a program with a bug. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { keystrokeNamed } from '../../lib/abi/key-names';
import { FRAME_RATE } from '../../lib/abi/screen';
import { openDebugView } from '../../lib/cli/debug-view';
import { GAME_PATH, shippedElf } from '../../lib/cli/shipped-programs';
import { Debugger } from '../../lib/debugger/debugger';
import { FunctionKey } from '../../lib/inspector/controls';
import type { DebugView } from '../../lib/inspector/view';
import { bootKernel } from '../../lib/kernel/boot';
import { parseKeyScript, scheduleKeys } from '../../lib/target/key-script';
import { Canvas } from '../../lib/terminal/canvas';
import { copyScreen } from '../../lib/terminal/compose';
import { toSvg } from './svg';

/** The fifth word of shared page 0, which has the first frame above the kernel's. */
const TAIL_ADDRESS = 0x100010;

/** Somebody who follows the tour. */
class Visitor {
  readonly target: Debugger;
  private readonly view: DebugView;

  constructor(path: string, keys = '') {
    const elf = shippedElf(path);
    const kernel = bootKernel(elf);
    scheduleKeys(kernel.machine, parseKeyScript(keys));
    this.target = new Debugger(kernel, { paused: true });
    this.view = openDebugView(this.target, { user: elf, inputs: [] });
  }

  press(key: FunctionKey, { times = 1, shift = false, until = Infinity } = {}): void {
    const { target, view } = this;
    for (let i = 0; i < times; i++) {
      view.onFunctionKey(key, shift);
      while (target.running && target.machine.clock.now < target.machine.clock.timeAt(until))
        target.runUntil(until);
      target.pause();
    }
  }

  type(...names: string[]): void {
    for (const keystroke of names.map(keystrokeNamed)) {
      if (!this.view.takeKey(keystroke)) this.target.machine.keyboard.tap(keystroke);
    }
  }

  save(name: string): void {
    const canvas = new Canvas(160, 50);
    copyScreen(this.target.machine.vga, canvas, { x: 0, y: 0 });
    this.view.draw(canvas, { x: 0, y: 0 }, FRAME_RATE);
    writeFileSync(join(__dirname, `tour-${name}.svg`), toSvg(canvas));
  }
}

export function drawTour(): void {
  const game = new Visitor(GAME_PATH, '1.005:space');
  game.save('start');
  game.press(FunctionKey.event, { times: 2 });
  game.save('fork');
  game.press(FunctionKey.event);
  game.save('fault');
  game.press(FunctionKey.pause, { until: 5.01 });
  game.type('left');
  game.press(FunctionKey.step);
  game.save('interrupt');

  const hunt = new Visitor('examples/overrun');
  hunt.press(FunctionKey.pause);
  hunt.type('tab', '0');
  hunt.save('crash');
  hunt.type('tab', '0');
  while (hunt.target.machine.memory.readWord(TAIL_ADDRESS) !== 0)
    hunt.press(FunctionKey.line, { shift: true });
  hunt.save('bug');
}
