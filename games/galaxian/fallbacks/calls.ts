/*
 * A student's kernel has the statement's calls, and perhaps no others. The game takes the others from here: each is
 * the real call if the kernel has it, and else a stand-in. `hasCall` is settled by the compiler, which drops the rest.
 */
import * as libc from 'zeos-galaxian/libc';
import { hasCall, KeyboardMode, NVRAM_WORDS, Steering } from 'zeos-galaxian/libc';
import { spinUntilFrame, tickOfFrame } from './clock';

/** Of any other kernel, the game assumes only what the statement says. */
export const IS_OUR_KERNEL = hasCall('get_steering');
export const HAS_SCANCODES = hasCall('set_keyboard_mode') && hasCall('wait_frame') && hasCall('yield');
export const HAS_SOUND = hasCall('set_voice');

const HAS_NVRAM = hasCall('nvram_get') && hasCall('nvram_set');
const wordsOfThisRun = new Int32Array(HAS_NVRAM ? 0 : NVRAM_WORDS);

export function wait_frame(): void {
  if (hasCall('wait_frame')) libc.wait_frame();
  else spinUntilFrame();
}

/** In ticks. A frame that is a little late, and will be made up for, should not make the FPS waver. */
export function timeOfFrame(): number {
  return hasCall('wait_frame') ? libc.gettime() : tickOfFrame();
}

export function askForScancodes(): void {
  if (HAS_SCANCODES) libc.set_keyboard_mode(KeyboardMode.Scancodes);
}

export function get_steering(): Steering {
  return hasCall('get_steering') ? libc.get_steering() : Steering.Exact;
}

export function get_mouse(state: Int32Array): void {
  if (hasCall('get_mouse')) libc.get_mouse(state);
}

export function set_voice(voice: number, hertz: number, volume: number): void {
  if (HAS_SOUND) libc.set_voice(voice, hertz, volume);
}

export function nvram_get(index: number): number {
  return HAS_NVRAM ? libc.nvram_get(index) : wordsOfThisRun[index];
}

export function nvram_set(index: number, value: number): void {
  if (HAS_NVRAM) libc.nvram_set(index, value);
  else wordsOfThisRun[index] = value;
}

/** A student's kernel stops at a fault instead of killing the process, so there nobody needs to ask. */
export function get_stats(pid: number, stats: Int32Array): number {
  return IS_OUR_KERNEL ? libc.get_stats(pid, stats) : 0;
}
