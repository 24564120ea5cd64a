/*
 *   keys --read--> parent --> shared page --> child --write--> screen
 */
import { fork, getpid, objectAt, shmat, shmdt, shmrm } from 'zeos-galaxian/libc';
import { askForScancodes } from './fallbacks/calls';
import { beforeFork, pageAfterFork } from './fallbacks/page';
import { PARENT_READS_KEYS } from './fallbacks/turns';
import { playFrames } from './game-process';
import { ANYWHERE, Controls, CONTROLS_PAGE } from './input/controls';
import { publishKeys } from './keyboard-process';
import { giveUp } from './system/give-up';

export function main(): void {
  askForScancodes();
  let page = shmat(CONTROLS_PAGE, ANYWHERE);
  if (page <= 0) {
    giveUp('shmat found no memory for the shared page.', ' Raise --frames.');
    return;
  }
  beforeFork(page);

  // After fork, the shared page is the only memory in which one process sees what the other writes.
  const parent = getpid();
  const child = fork();
  page = pageAfterFork();
  const controls = objectAt(Controls, page);
  const isChild = child === 0;
  const partner = isChild ? parent : child;
  if (child < 0) giveUp('fork found no room for a second process.', ' Raise --tasks or --frames.');
  else if (isChild === PARENT_READS_KEYS) playFrames(controls, partner);
  else publishKeys(controls, partner);

  // The mark takes effect when the last of the two has detached.
  if (!isChild) shmrm(CONTROLS_PAGE);
  shmdt(page);
}
