import { Errno } from '../../abi/errno';
import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from '../../abi/screen';
import { MAX_HERTZ, MAX_VOLUME, VOICE_COUNT } from '../../abi/sound';
import { KeyboardMode, MOUSE_WORDS, NVRAM_WORDS, STDOUT } from '../../abi/syscalls';
import { canRead, canWrite, viewUserMemory } from '../mm/user-access';
import { deliver, type Handler, isBelow, RESTART } from './handler';

/** A longer `write` goes in pieces, so that no one call keeps the machine from its interrupts and the host from Ctrl+C. */
const WRITE_PIECE = 1 << 20;
const COLOR_COUNT = Color.White + 1;

/** Never blocks, but with `--read blocking`. Keys leave the buffer only once they have reached the caller. */
export const sysRead: Handler = (kernel, caller, buffer, maxchars) => {
  if (maxchars < 0) return -Errno.EINVAL;
  if (!canWrite(caller.space, buffer, maxchars)) return -Errno.EFAULT;
  const { keyboard } = kernel;
  if (keyboard.buffer.count === 0) {
    if (kernel.options.read !== 'blocking' || maxchars === 0) return 0;
    // Another reader may be quicker, so it looks at the buffer anew when it wakes.
    kernel.scheduler.block(caller, kernel.keyWaiters);
    return RESTART;
  }
  const keys = keyboard.peek(maxchars);
  const error = deliver(kernel, caller, buffer, keys);
  if (error < 0) return error;
  keyboard.buffer.discard(keys.length);
  return keys.length;
};

export const sysSetKeyboardMode: Handler = (kernel, _caller, mode) => {
  if (mode !== KeyboardMode.Characters && mode !== KeyboardMode.Scancodes) return -Errno.EINVAL;
  kernel.keyboard.setMode(mode);
  return 0;
};

export const sysGetSteering: Handler = (kernel) => kernel.machine.keyboard.steering;

/** The words are in the order of `MouseWord`. */
export const sysGetMouse: Handler = (kernel, caller, buffer) => {
  if (!canWrite(caller.space, buffer, MOUSE_WORDS * 4)) return -Errno.EFAULT;
  const { mouse } = kernel.machine;
  mouse.wanted = true;
  const words = Int32Array.of(mouse.column, mouse.row, Number(mouse.isDown), mouse.moves, mouse.clicks);
  return deliver(kernel, caller, buffer, new Uint8Array(words.buffer));
};

export const sysWrite: Handler = (kernel, caller, fd, buffer, size) => {
  if (fd !== STDOUT) return -Errno.EBADF;
  if (size < 0) return -Errno.EINVAL;
  const { space, written } = caller;
  if (written === 0 && !canRead(space, buffer, size)) return -Errno.EFAULT;
  const length = Math.min(size - written, WRITE_PIECE);
  for (const bytes of viewUserMemory(space, buffer + written, length)) kernel.console.write(bytes);
  caller.written = written + length < size ? written + length : 0;
  return caller.written > 0 ? RESTART : size;
};

export const sysGotoxy: Handler = (kernel, _caller, x, y) => {
  if (!isBelow(x, SCREEN_COLUMNS) || !isBelow(y, SCREEN_ROWS)) return -Errno.EINVAL;
  kernel.console.moveTo(x, y);
  return 0;
};

export const sysSetColor: Handler = (kernel, _caller, foreground, background) => {
  if (!isBelow(foreground, COLOR_COUNT) || !isBelow(background, COLOR_COUNT)) return -Errno.EINVAL;
  kernel.console.setColor(foreground, background);
  return 0;
};

export const sysSetVoice: Handler = (kernel, _caller, voice, hertz, volume) => {
  if (!isBelow(voice, VOICE_COUNT) || !isBelow(hertz, MAX_HERTZ + 1) || !isBelow(volume, MAX_VOLUME + 1)) {
    return -Errno.EINVAL;
  }
  kernel.machine.sound.set(voice, hertz, volume);
  return 0;
};

export const sysNvramGet: Handler = (kernel, _caller, index) =>
  isBelow(index, NVRAM_WORDS) ? kernel.machine.nvram.read(index) : -Errno.EINVAL;

/** A negative value is refused because `nvram_get` could not tell it from an error. */
export const sysNvramSet: Handler = (kernel, _caller, index, value) => {
  if (!isBelow(index, NVRAM_WORDS) || value < 0) return -Errno.EINVAL;
  kernel.machine.nvram.write(index, value);
  return 0;
};
