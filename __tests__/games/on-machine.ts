/* The compiled game on the machine, and what its status row says. */
import { boot } from '../../lib';
import { builtGame } from './random-play';

export const elf = builtGame();
export const FRAME = 1 / 60;

const figure = (screen, pattern) => Number(pattern.exec(screen[0])?.[1]);
export const score = (screen) => figure(screen, /SCORE (\d+)/);
export const high = (screen) => figure(screen, /HIGH (\d+)/);
export const fps = (screen) => figure(screen, /(\d+) FPS/);
export const framesPlayed = (system) => system.report().processes[1].syscalls.gettime;

/** On the title, half way between two frames. */
export function atTitle(options = {}) {
  const system = boot(elf, options);
  system.run(0.5 + FRAME / 2);
  return system;
}

export function playing(options = {}) {
  const system = atTitle(options);
  system.tap('space');
  system.run(1);
  return system;
}
