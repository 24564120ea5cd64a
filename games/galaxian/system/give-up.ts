import { Color, FRAME_RATE, print, set_color } from 'zeos-galaxian/libc';
import { IS_OUR_KERNEL, wait_frame } from '../fallbacks/calls';

const READING_FRAMES = 5 * FRAME_RATE;

/** Says why the game cannot start, and leaves time to read that before the screen goes. */
export function giveUp(reason: string, remedy: string): void {
  set_color(Color.LightRed, Color.Black);
  print('Galaxian cannot start.\n');
  print(reason);
  if (IS_OUR_KERNEL) print(remedy);
  print('\n');
  for (let frame = 0; frame < READING_FRAMES; frame++) wait_frame();
}
