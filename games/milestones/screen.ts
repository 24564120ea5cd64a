// Milestone 3. A program cannot read the screen, so `check` looks for the word that this one draws.
import { Color, Errno, gotoxy, print, set_color } from 'zeos-galaxian/libc';
import { expect, expectError, pass } from './expect';

export function main(): void {
  expect(gotoxy(79, 24) === 0 && gotoxy(30, 12) === 0, 'gotoxy takes 0-79 and 0-24');
  expect(set_color(Color.Yellow, Color.Blue) === 0, 'set_color takes 0-15');
  expectError(gotoxy(80, 0), Errno.EINVAL, 'column 80 is EINVAL');
  expectError(gotoxy(0, 25), Errno.EINVAL, 'row 25 is EINVAL');
  expectError(gotoxy(-1, 0), Errno.EINVAL, 'column -1 is EINVAL');
  expectError(set_color(16, 0), Errno.EINVAL, 'foreground 16 is EINVAL');
  expectError(set_color(0, -1), Errno.EINVAL, 'background -1 is EINVAL');
  print('he');
  set_color(Color.Black, Color.White);
  print('re');
  pass();
}
