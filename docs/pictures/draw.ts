/* `npm run pictures`: plays the real game on the real kernel, and saves the pictures of the README and the tour. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SCREEN_COLUMNS, SCREEN_ROWS } from '../../lib/abi/screen';
import { theGame } from '../../lib/cli/inputs/program-file';
import { parseKeyScript, scheduleKeys } from '../../lib/target/key-script';
import { bootKernel } from '../../lib/kernel/boot';
import type { Kernel } from '../../lib/kernel/kernel';
import { Canvas } from '../../lib/terminal/canvas';
import { copyScreen } from '../../lib/terminal/compose';
import { toSvg } from './svg';
import { drawTour } from './tour';

const { elf } = theGame();

function start(keys: string): Kernel {
  const kernel = bootKernel(elf);
  scheduleKeys(kernel.machine, parseKeyScript(keys));
  return kernel;
}

function save(name: string, { machine }: Kernel): void {
  const canvas = new Canvas(SCREEN_COLUMNS, SCREEN_ROWS);
  copyScreen(machine.vga, canvas, { x: 0, y: 0 });
  writeFileSync(join(__dirname, `${name}.svg`), toSvg(canvas));
}

function drawGame(): void {
  const kernel = start(
    '0.905:+space 1.005:-space 4.105:+right 4.505:-right 7.005:+left 7.805:-left 12.205:+space',
  );
  kernel.runUntil(14.175);
  save('game', kernel);
}

drawGame();
drawTour();
