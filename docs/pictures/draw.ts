/* `npm run pictures`: plays the real game on the real kernel, and saves the pictures of the README and the tour. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SCREEN_COLUMNS, SCREEN_ROWS } from '../../lib/abi/screen';
import { theGame } from '../../lib/cli/inputs/program-file';
import { bootKernel } from '../../lib/kernel/boot';
import { parseKeyScript, scheduleKeys } from '../../lib/target/key-script';
import { Canvas } from '../../lib/terminal/canvas';
import { copyScreen } from '../../lib/terminal/compose';
import { toFilm } from './film';
import { drawTour } from './tour';

/** A game in which a convoy sets out, and its flagship is shot. */
const KEYS = `
  1.975:space 8.975:+space 9.275:+d 9.275:-space 9.475:-d 9.475:+space 9.575:+a 9.675:-a 9.675:+d 9.775:-d
  10.075:+a 10.075:-space 10.275:-a 10.275:+space 10.475:+d 10.575:-d 10.975:+d 10.975:-space 11.075:-d
  11.075:+space 11.275:+d 11.375:-d 11.475:+d 11.575:-d 11.875:+d 11.975:-d 12.075:+d 12.075:-space
  12.275:-d 12.275:+space 12.775:+a 12.875:-a 12.975:+a 12.975:-space 13.275:-a 13.275:+space 13.375:+d
  13.475:-space 13.575:+a 13.575:-d 13.575:+space 13.775:-a 13.775:+d 13.775:-space 14.275:-d
  14.275:+space 14.375:+d 14.475:-d 14.575:+d 14.575:-space 14.675:+space 15.075:-space 15.275:-d
  15.775:+a 16.375:-a 16.375:+space 16.675:+d 16.775:+a 16.775:-d 16.775:-space 17.175:-a 17.175:+space
  17.675:+d 17.775:-d 17.875:+d 17.975:-d`;

/** Half way between two retraces, a frame is whole. */
const FIRST_SECOND = 11.508;
const SECONDS = 6;
const PICTURES_A_SECOND = 30;

function drawGame(): void {
  const kernel = bootKernel(theGame().elf);
  scheduleKeys(kernel.machine, parseKeyScript(KEYS));
  const frames = Array.from({ length: SECONDS * PICTURES_A_SECOND }, (_, frame) => {
    kernel.runUntil(FIRST_SECOND + frame / PICTURES_A_SECOND);
    const canvas = new Canvas(SCREEN_COLUMNS, SCREEN_ROWS);
    copyScreen(kernel.machine.vga, canvas, { x: 0, y: 0 });
    return canvas;
  });
  writeFileSync(join(__dirname, 'game.svg'), toFilm(frames, PICTURES_A_SECOND));
}

drawGame();
drawTour();
