// Uses each export of the libc of 0.1.0, and prints nothing that depends on how it was compiled.
import { bytesAt, Color, errno, Errno, exit, fork, FRAME_RATE, get_stats, getpid } from 'zeos-galaxian/libc';
import { gettime, gotoxy, KeyboardMode, nvram_get, nvram_set, NVRAM_WORDS } from 'zeos-galaxian/libc';
import { objectAt, PAGE_SIZE, print, printNumber, read, Scancode } from 'zeos-galaxian/libc';
import { SCANCODE_EXTENDED, SCANCODE_RELEASE, sched_yield, SCREEN_COLUMNS } from 'zeos-galaxian/libc';
import { SCREEN_ROWS, set_color, set_keyboard_mode, shmat, shmdt, shmrm, STDOUT } from 'zeos-galaxian/libc';
import { TICKS_PER_TEN_SECONDS, wait_frame, wordsAt, write } from 'zeos-galaxian/libc';

class Mailbox {
  sender = 0;
}

const keys = new Uint8Array(4);
const stats = new Int32Array(7);

function show(name: string, value: number): void {
  print(name);
  write(STDOUT, ' = ', 3);
  printNumber(value);
  print('\n');
}

function share(): void {
  const address = shmat(2, 0);
  const child = fork();
  if (child === 0) {
    objectAt(Mailbox, address).sender = getpid();
    exit();
  }
  sched_yield();
  show('child', child);
  show('word', wordsAt(address, 1)[0]);
  show('byte', bytesAt(address, PAGE_SIZE)[0]);
  show('shmrm', shmrm(2));
  show('shmdt', shmdt(address));
  show('shmdt again', shmdt(address));
  show('errno less EINVAL', errno() - Errno.EINVAL);
}

export function main(): void {
  share();
  show('mode', set_keyboard_mode(KeyboardMode.Scancodes));
  for (let frame = 0; frame < FRAME_RATE >> 2; frame++) wait_frame();
  show('read', read(keys, 4));
  show('prefix', keys[0] - SCANCODE_EXTENDED);
  show('release', keys[3] - SCANCODE_RELEASE - Scancode.Left);
  show('tenths', Math.trunc((gettime() * 100) / TICKS_PER_TEN_SECONDS));
  show('get_stats', get_stats(getpid(), stats));
  show('nvram_set', nvram_set(NVRAM_WORDS - 1, 1979));
  show('nvram_get', nvram_get(NVRAM_WORDS - 1));
  gotoxy(SCREEN_COLUMNS - 10, SCREEN_ROWS - 2);
  set_color(Color.Yellow, Color.Blue);
  print('done');
}
