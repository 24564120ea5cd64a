/** The number that a program puts in eax. Those from 64 up are not in the course. */
export enum Syscall {
  exit = 1,
  fork = 2,
  read = 3,
  write = 4,
  gotoxy = 5,
  set_color = 6,
  shmat = 7,
  shmdt = 8,
  shmrm = 9,
  gettime = 10,
  yield = 13,
  getpid = 20,
  block = 21,
  unblock = 22,
  get_stats = 35,
  wait_frame = 64,
  set_keyboard_mode = 65,
  nvram_get = 66,
  nvram_set = 67,
  get_mouse = 68,
  set_voice = 69,
  get_steering = 70,
}

export type CallName = keyof typeof Syscall;

/** Every call's number is below this. */
export const SYSCALL_LIMIT = 128;

export const SYSCALL_VECTOR = 0x80;

/** The only file descriptor. */
export const STDOUT = 1;

/** What `read` delivers. */
export enum KeyboardMode {
  Characters = 0,
  Scancodes = 1,
}

export const SHARED_PAGE_COUNT = 10;
export const NVRAM_WORDS = 32;

/** `get_stats` fills this many 32-bit words. */
export const STATS_WORDS = 7;

/** The 32-bit words that `get_mouse` fills. The counts are since boot. */
export enum MouseWord {
  Column,
  Row,
  IsDown,
  Moves,
  Clicks,
}

export const MOUSE_WORDS = 5;
