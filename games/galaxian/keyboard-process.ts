import { read, wait_frame } from 'zeos-galaxian/libc';
import type { Controls } from './input/controls';
import { Keyboard } from './input/keyboard';
import { Partner } from './system/partner';

/** As much as the kernel's buffer holds, so that one `read` empties it. */
const MOST_SCANCODES = 256;

/** The parent: once a frame, it reads the keyboard and publishes the controls, until the player quits. */
export function publishKeys(controls: Controls, gamePid: number): void {
  const game = new Partner(gamePid);
  const keyboard = new Keyboard(controls);
  const scancodes = new Uint8Array(MOST_SCANCODES);
  while (!controls.quit && game.isAlive()) {
    wait_frame();
    const count = read(scancodes, scancodes.length);
    for (let i = 0; i < count; i++) keyboard.accept(scancodes[i]);
  }
}
