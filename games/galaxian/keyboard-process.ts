import { read } from 'zeos-galaxian/libc';
import { get_mouse, HAS_SCANCODES, wait_frame } from './fallbacks/calls';
import { publishCharacters } from './fallbacks/turns';
import type { Controls } from './input/controls';
import { Keyboard } from './input/keyboard';
import { Mouse } from './input/mouse';
import { Partner } from './system/partner';

/** As much as the kernel's buffer holds, so that one `read` empties it. */
const MOST_SCANCODES = 256;

/** The parent: once a frame, it reads keys and mouse and publishes the controls, until the player quits. */
export function publishKeys(controls: Controls, gamePid: number): void {
  if (!HAS_SCANCODES) return publishCharacters(controls);
  const game = new Partner(gamePid);
  const keyboard = new Keyboard(controls);
  const mouse = new Mouse(controls);
  const scancodes = new Uint8Array(MOST_SCANCODES);
  while (!controls.quit && game.isAlive()) {
    wait_frame();
    get_mouse(mouse.state);
    mouse.publish();
    const count = read(scancodes, scancodes.length);
    for (let i = 0; i < count; i++) keyboard.accept(scancodes[i]);
  }
}
