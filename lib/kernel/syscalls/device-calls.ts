import { Errno } from '../../abi/errno';
import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from '../../abi/screen';
import { MAX_HERTZ, MAX_VOLUME, VOICE_COUNT } from '../../abi/sound';
import { KeyboardMode, MOUSE_WORDS, NVRAM_WORDS, STDOUT } from '../../abi/syscalls';
import { canRead, canWrite, viewUserMemory } from '../mm/user-access';
import { deliver, type Handler, isBelow } from './handler';

const STDERR = 2;
const COLOR_COUNT = Color.White + 1;

/** Never blocks. Keys leave the buffer only once they have reached the caller. */
export const sysRead: Handler = (kernel, caller, buffer, maxchars) => {
  if (maxchars < 0) return -Errno.EINVAL;
  if (!canWrite(caller.space, buffer, maxchars)) return -Errno.EFAULT;
  const { keyboard } = kernel;
  if (keyboard.buffer.count === 0) return 0;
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

/** The words are in the order of `MouseWord`. */
export const sysGetMouse: Handler = (kernel, caller, buffer) => {
  if (!canWrite(caller.space, buffer, MOUSE_WORDS * 4)) return -Errno.EFAULT;
  const { mouse } = kernel.machine;
  mouse.wanted = true;
  const words = Int32Array.of(mouse.column, mouse.row, Number(mouse.isDown), mouse.moves, mouse.clicks);
  return deliver(kernel, caller, buffer, new Uint8Array(words.buffer));
};

export const sysWrite: Handler = (kernel, caller, fd, buffer, size) => {
  if (fd !== STDOUT) {
    // In some terms the course passes arguments the other way round, and then nothing would ever be drawn.
    const { callNames, argumentRegisters } = kernel.options;
    if (callNames && !argumentRegisters && fd > STDERR && size === STDOUT) {
      kernel.journal.warn("write's arguments seem to be reversed; try --arg-registers edx,ecx,ebx");
    }
    return -Errno.EBADF;
  }
  if (size < 0) return -Errno.EINVAL;
  if (!canRead(caller.space, buffer, size)) return -Errno.EFAULT;
  for (const piece of viewUserMemory(caller.space, buffer, size)) kernel.console.write(piece);
  return size;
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
