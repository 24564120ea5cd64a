// `gotoxy` moves the cursor, and `set_color` chooses the colours of what is written next.
import { Color, gotoxy, print, printNumber, set_color } from 'zeos-galaxian/libc';

export function main(): void {
  print('Each foreground (across) on each background (down):\n');
  for (let background = Color.Black; background <= Color.White; background++) {
    gotoxy(8, 2 + background);
    for (let foreground = Color.Black; foreground <= Color.White; foreground++) {
      set_color(foreground, background);
      print(foreground < 10 ? '  ' : ' ');
      printNumber(foreground);
      print(' ');
    }
    print('\n');
  }
}
