/*
 * What user programs import as `zeos-galaxian/libc`. It is written in the subset and compiled with them.
 * A call that fails returns -1, and `errno()` then says why.
 */
import { Errno } from '../abi/errno';
import { FRAME_RATE } from '../abi/screen';
import { MOUSE_WORDS, STATS_WORDS, STDOUT, Syscall, type KeyboardMode } from '../abi/syscalls';
import { addressOf, hasCall, systemCall, TICKS_PER_TEN_SECONDS } from './intrinsics';

export { Errno } from '../abi/errno';
export { PAGE_SIZE } from '../abi/memory-map';
export { Scancode, SCANCODE_EXTENDED, SCANCODE_RELEASE } from '../abi/scancodes';
export { Color, FRAME_RATE, SCREEN_COLUMNS, SCREEN_ROWS } from '../abi/screen';
export { MAX_VOLUME, Voice } from '../abi/sound';
export { Steering } from '../abi/steering';
export { KeyboardMode, MOUSE_WORDS, MouseWord, NVRAM_WORDS, STDOUT } from '../abi/syscalls';
export { bytesAt, hasCall, objectAt, rdtsc, TICKS_PER_TEN_SECONDS, wordsAt } from './intrinsics';
export { random, seedRandom } from './random';

/** Given to the kernel in place of a buffer that is too short, so that it answers EFAULT and touches nothing. */
const NULL = 0;

let lastError = 0;

/** Why this process's last failed call failed: an `Errno`, or 0 if none has. */
export function errno(): number {
  return lastError;
}

function checked(result: number): number {
  if (result >= 0) return result;
  lastError = -result;
  return -1;
}

/** Ends this process. No kernel keeps the status. */
export function exit(status?: number): never;
export function exit(): never {
  for (;;) systemCall(Syscall.exit, 0);
}

/** Returns twice: the child's PID in the parent, and 0 in the child. */
export function fork(): number {
  return checked(systemCall(Syscall.fork));
}

/** Moves up to `maxchars` waiting keys into `b`, and gives their number. Never blocks. */
export function read(b: Uint8Array, maxchars: number): number {
  return checked(systemCall(Syscall.read, maxchars > b.length ? NULL : addressOf(b), maxchars));
}

/** Draws the first `n` bytes of `b` at the cursor, and gives `n`. `fd` must be `STDOUT`. */
export function write(fd: number, b: Uint8Array | string, n: number): number {
  return checked(systemCall(Syscall.write, fd, n > b.length ? NULL : addressOf(b), n));
}

/** Moves the cursor to column `x` of row `y`. */
export function gotoxy(x: number, y: number): number {
  return checked(systemCall(Syscall.gotoxy, x, y));
}

/** Sets the foreground and background `Color` of later writes. */
export function set_color(fg: number, bg: number): number {
  return checked(systemCall(Syscall.set_color, fg, bg));
}

/** Maps shared page `id` at `addr`, or at a free address if that is 0 or taken. Gives the address. */
export function shmat(id: number, addr: number): number {
  return checked(systemCall(Syscall.shmat, id, addr));
}

/** Unmaps the shared page that starts at `addr`. */
export function shmdt(addr: number): number {
  return checked(systemCall(Syscall.shmdt, addr));
}

/** Marks shared page `id` to be zeroed when its last mapping goes. */
export function shmrm(id: number): number {
  return checked(systemCall(Syscall.shmrm, id));
}

/** Timer ticks since boot. */
export function gettime(): number {
  return systemCall(Syscall.gettime);
}

/** Gives up the CPU to the next ready process. */
export function sched_yield(): number {
  return checked(systemCall(Syscall.yield));
}

export function getpid(): number {
  return systemCall(Syscall.getpid);
}

/** Sleeps until the parent calls `unblock`, unless it has done so already. */
export function block(): number {
  return checked(systemCall(Syscall.block));
}

/** Wakes a child that sleeps in `block`, or else lets its next `block` return at once. */
export function unblock(pid: number): number {
  return checked(systemCall(Syscall.unblock, pid));
}

/** Fills `st` with seven words: user, system, blocked, ready and elapsed ticks, times scheduled, quantum left. */
export function get_stats(pid: number, st: Uint8Array | Int32Array): number {
  return checked(systemCall(Syscall.get_stats, pid, st.byteLength < STATS_WORDS * 4 ? NULL : addressOf(st)));
}

/** Sleeps until the screen's next vertical retrace. */
export function wait_frame(): number {
  return checked(systemCall(Syscall.wait_frame));
}

/** Chooses whether `read` gives characters or scancodes. */
export function set_keyboard_mode(mode: KeyboardMode | number): number {
  return checked(systemCall(Syscall.set_keyboard_mode, mode));
}

/** How long a direction key stays down in the player's terminal: a `Steering`. It may change at any time. */
export function get_steering(): number {
  return checked(systemCall(Syscall.get_steering));
}

/** Fills `state` with `MOUSE_WORDS` words, indexed by `MouseWord`. The first call turns the mouse on. */
export function get_mouse(state: Int32Array): number {
  return checked(systemCall(Syscall.get_mouse, state.length < MOUSE_WORDS ? NULL : addressOf(state)));
}

/** Has a `Voice` hold a note until it is given another. A volume of 0 silences it. */
export function set_voice(voice: number, hertz: number, volume: number): number {
  return checked(systemCall(Syscall.set_voice, voice, hertz, volume));
}

/** Word `index` of the memory that outlasts a run. */
export function nvram_get(index: number): number {
  return checked(systemCall(Syscall.nvram_get, index));
}

/** Stores `value`, which must not be negative, in the memory that outlasts a run. */
export function nvram_set(index: number, value: number): number {
  return checked(systemCall(Syscall.nvram_set, index, value));
}

/** Lets others run for a moment, in the cheapest way that the kernel has. */
function pause(): void {
  if (hasCall('wait_frame')) systemCall(Syscall.wait_frame);
  else if (hasCall('yield')) systemCall(Syscall.yield);
}

/** `count * rate / per`, rounded up, without the overflow of that product. */
function scaled(count: number, rate: number, per: number): number {
  return Math.trunc(count / per) * rate + Math.ceil(((count % per) * rate) / per);
}

/** Sleeps for that long, to within a frame; or within a tick, on a kernel without `wait_frame`. */
export function sleep(milliseconds: number): void {
  if (hasCall('wait_frame')) {
    for (let frames = scaled(milliseconds, FRAME_RATE, 1000); frames > 0; frames--) pause();
  } else {
    const start = gettime();
    const ticks = scaled(milliseconds, TICKS_PER_TEN_SECONDS, 10_000);
    while (gettime() - start < ticks) pause();
  }
}

const stats = new Int32Array(STATS_WORDS);

/** Waits until process `pid` has ended, and gives `pid`. The kernel has no such call, so this polls `get_stats`. */
export function waitpid(pid: number): number {
  // Idle and the caller would never be seen to end.
  if (pid <= 0 || pid === getpid()) return checked(-Errno.EINVAL);
  for (; ; pause()) {
    const result = systemCall(Syscall.get_stats, pid, addressOf(stats));
    if (result < 0) return result === -Errno.ESRCH ? pid : checked(result);
  }
}

/** Writes `text` at the cursor. No newline is added. Here, a template or `+` may take run-time values. */
export function print(text: string): void {
  write(STDOUT, text, text.length);
}

const digits = new Uint8Array('-2147483648'.length);

/** Writes `n` in decimal at the cursor, with a single call. No newline is added. */
export function printNumber(n: number): void {
  let start = digits.length;
  let rest = n;
  do {
    // Digit by digit, because the lowest integer has no positive counterpart.
    digits[--start] = '0'.charCodeAt(0) + Math.abs(rest % 10);
    rest = Math.trunc(rest / 10);
  } while (rest !== 0);
  if (n < 0) digits[--start] = '-'.charCodeAt(0);
  systemCall(Syscall.write, STDOUT, addressOf(digits) + start, digits.length - start);
}
