/*
 * How the two processes share the CPU.
 *
 * Without `yield`, a process keeps the CPU for its whole quantum unless it blocks or exits, and only a child can be
 * woken from `block`. So the parent plays, and the child reads the keys at the end of each quantum and then rests:
 * in `read` if that waits, or else in `block`. Where there is neither it exits, and a new child takes the next turn.
 */
import { block, exit, fork, hasCall, objectAt, sched_yield, shmdt, unblock } from 'zeos-galaxian/libc';
import { Controls } from '../input/controls';
import { Keyboard } from '../input/keyboard';
import { readCharacters } from './characters';
import { pageAfterFork } from './page';

export const CAN_YIELD = hasCall('yield');
export const PARENT_READS_KEYS = CAN_YIELD;
const CAN_BLOCK = hasCall('block') && hasCall('unblock');

/** However short the quantum, there is at most one `fork` in so many frames. */
const FORK_FRAMES = 12;

let framesSinceFork = 0;

/** The keyboard process, on a kernel that gives only characters. */
export function publishCharacters(controls: Controls): void {
  const keyboard = new Keyboard(controls);
  for (readCharacters(keyboard, controls); !controls.quit; readCharacters(keyboard, controls)) {
    if (CAN_YIELD) sched_yield();
    else {
      controls.keyboardRests = true;
      if (!CAN_BLOCK) return;
      block();
    }
  }
}

/** For the game process, once a frame. */
export function letKeyboardRun(controls: Controls, keyboardPid: number): void {
  if (CAN_YIELD) sched_yield();
  else if (CAN_BLOCK) {
    if (!controls.keyboardRests) return;
    controls.keyboardRests = false;
    unblock(keyboardPid);
  } else if (++framesSinceFork >= FORK_FRAMES && controls.keyboardRests) replaceKeyboardProcess(controls);
}

function replaceKeyboardProcess(controls: Controls): void {
  framesSinceFork = 0;
  controls.keyboardRests = false;
  const child = fork();
  if (child < 0) controls.keyboardRests = true;
  if (child !== 0) return;
  const page = pageAfterFork();
  publishCharacters(objectAt(Controls, page));
  shmdt(page);
  exit();
}
