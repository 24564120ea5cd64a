/* The pictures of the tour: the debug view over the real game. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Scancode } from '../../lib/abi/scancodes';
import { FRAME_RATE } from '../../lib/abi/screen';
import { theGame } from '../../lib/cli/inputs/program-file';
import { DebugView } from '../../lib/inspector/view';
import { bootKernel } from '../../lib/kernel/boot';
import type { Kernel } from '../../lib/kernel/kernel';
import { parseKeyScript, scheduleKeys } from '../../lib/target/key-script';
import { Canvas } from '../../lib/terminal/canvas';
import { copyScreen } from '../../lib/terminal/compose';
import { toSvg } from './svg';

const [STEP, FRAME, EVENT] = [7, 8, 9];

function save(name: string, { machine }: Kernel, view: DebugView): void {
  const canvas = new Canvas(132, 43);
  copyScreen(machine.vga, canvas, { x: 0, y: 0 });
  view.draw(canvas, { x: 0, y: 0 }, FRAME_RATE);
  writeFileSync(join(__dirname, `${name}.svg`), toSvg(canvas));
}

export function drawTour(): void {
  const kernel = bootKernel(theGame().elf);
  scheduleKeys(kernel.machine, parseKeyScript('1.005:space'));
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
