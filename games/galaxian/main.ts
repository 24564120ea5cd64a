/*
 *   keys --read--> parent --> shared page --> child --write--> screen
 */
import {
  fork,
  getpid,
  KeyboardMode,
  objectAt,
  set_keyboard_mode,
  shmat,
  shmdt,
  shmrm,
} from 'zeos-galaxian/libc';
import { playFrames } from './game-process';
import { Controls } from './input/controls';
import { publishKeys } from './keyboard-process';
import { giveUp } from './system/give-up';

const CONTROLS_PAGE = 0;
const ANYWHERE = 0;

export function main(): void {
  set_keyboard_mode(KeyboardMode.Scancodes);
  const page = shmat(CONTROLS_PAGE, ANYWHERE);
  if (page < 0) {
    giveUp('shmat found no memory for the shared page. Raise --frames.');
    return;
  }
  const controls = objectAt(Controls, page);

  // After fork, the shared page is the only memory in which one process sees what the other writes.
  const parent = getpid();
  const child = fork();
  if (child > 0) publishKeys(controls, child);
  else if (child === 0) playFrames(controls, parent);
  else giveUp('fork found no room for a second process. Raise --tasks or --frames.');

  // The mark takes effect when the last of the two has detached.
  if (child !== 0) shmrm(CONTROLS_PAGE);
  shmdt(page);
}
