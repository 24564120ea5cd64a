import { Color, FRAME_RATE, print, set_color, wait_frame } from 'zeos-galaxian/libc';

const READING_FRAMES = 5 * FRAME_RATE;

/** Says why the game cannot start, and leaves time to read that before the screen goes. */
export function giveUp(reason: string): void {
  set_color(Color.LightRed, Color.Black);
  print('Galaxian cannot start.\n');
  print(reason);
  print('\n');
  for (let frame = 0; frame < READING_FRAMES; frame++) wait_frame();
}
