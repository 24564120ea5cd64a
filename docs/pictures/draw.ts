/* `npm run pictures`: plays the real game on the real kernel, and saves the pictures of the README and the tour. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Scancode } from '../../lib/abi/scancodes';
import { FRAME_RATE, SCREEN_COLUMNS, SCREEN_ROWS } from '../../lib/abi/screen';
import { theGame } from '../../lib/cli/inputs/program-file';
import { parseKeyScript, scheduleKeys } from '../../lib/target/key-script';
import { bootKernel } from '../../lib/kernel/boot';
import type { Kernel } from '../../lib/kernel/kernel';
import { Canvas } from '../../lib/terminal/canvas';
import { copyScreen } from '../../lib/terminal/compose';
import { DebugView } from '../../lib/inspector/view';
import { toSvg } from './svg';

const { elf } = theGame();
const [STEP, FRAME, EVENT] = [7, 8, 9];

function start(keys: string): Kernel {
  const kernel = bootKernel(elf);
  scheduleKeys(kernel.machine, parseKeyScript(keys));
  return kernel;
}

function save(name: string, { machine }: Kernel, view?: DebugView): void {
  const canvas = view ? new Canvas(132, 43) : new Canvas(SCREEN_COLUMNS, SCREEN_ROWS);
  copyScreen(machine.vga, canvas, { x: 0, y: 0 });
  view?.draw(canvas, { x: 0, y: 0 }, FRAME_RATE);
  writeFileSync(join(__dirname, `${name}.svg`), toSvg(canvas));
}

function drawGame(): void {
  const kernel = start(
    '0.905:+space 1.005:-space 4.105:+right 4.505:-right 7.005:+left 7.805:-left 12.205:+space',
  );
  kernel.runUntil(14.175);
  save('game', kernel);
}

function drawTour(): void {
  const kernel = start('1.005:space');
  const view = new DebugView(kernel, true);
  const toNextEvent = (): void => {
    view.onFunctionKey(EVENT);
    kernel.runUntil(1);
  };
  save('tour-start', kernel, view);
  toNextEvent();
  toNextEvent();
  save('tour-fork', kernel, view);
  toNextEvent();
  save('tour-fault', kernel, view);

  kernel.runUntil(5.01);
  kernel.machine.keyboard.press(Scancode.Left);
  kernel.machine.keyboard.release(Scancode.Left);
  view.onFunctionKey(STEP);
  save('tour-interrupt', kernel, view);
  view.onFunctionKey(FRAME);
  save('tour-ship', kernel, view);
}

drawGame();
drawTour();
