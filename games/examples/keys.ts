// `read` never blocks: it gives the keys that are waiting in the kernel's circular buffer, often none.
import { print, printNumber, read, STDOUT, wait_frame, write } from 'zeos-galaxian/libc';

const ESCAPE = 27;
const key = new Uint8Array(1);

export function main(): void {
  print('Type something. Q or Esc ends the program.\n');
  let emptyReads = 0;
  while (key[0] !== ESCAPE && key[0] !== 'q'.charCodeAt(0)) {
    if (read(key, 1) === 0) {
      emptyReads++;
      wait_frame(); // Sleep for a sixtieth of a second, rather than spin.
      continue;
    }
    print('code ');
    printNumber(key[0]);
    print(' "');
    if (key[0] >= ' '.charCodeAt(0)) write(STDOUT, key, 1);
    print('" after ');
    printNumber(emptyReads);
    print(' empty reads          \n');
    emptyReads = 0;
  }
}
