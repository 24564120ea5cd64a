import { SCREEN_COLUMNS } from 'zeos-galaxian/libc';
import { DIGITS } from '../art/digits';
import { countDigits, type Layer } from './layer';

/** Draws in the middle of the screen, from a line down. */
export function drawBigNumber(layer: Layer, top: number, value: number): void {
  const pitch = DIGITS[0].width + 1;
  const digits = countDigits(value);
  let left = (SCREEN_COLUMNS + digits * pitch + 1) >> 1;
  let rest = value;
  for (let i = 0; i < digits; i++) {
    left -= pitch;
    layer.sprite(DIGITS[rest % 10], left, top);
    rest = Math.trunc(rest / 10);
  }
}
