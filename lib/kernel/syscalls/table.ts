import { CALL_NAMES, callNamed } from '../../abi/call-names';
import { type CallName, Syscall, SYSCALL_LIMIT } from '../../abi/syscalls';
import * as device from './device-calls';
import { sysFork } from './fork';
import type { Handler } from './handler';
import * as process from './process-calls';
import * as shm from './shm-calls';

/** Each call's handler, and how many arguments it takes. */
const HANDLERS: Record<CallName, [Handler, number]> = {
  exit: [process.sysExit, 0],
  fork: [sysFork, 0],
  read: [device.sysRead, 2],
  write: [device.sysWrite, 3],
  gotoxy: [device.sysGotoxy, 2],
  set_color: [device.sysSetColor, 2],
  shmat: [shm.sysShmat, 2],
  shmdt: [shm.sysShmdt, 1],
  shmrm: [shm.sysShmrm, 1],
  gettime: [process.sysGettime, 0],
  yield: [process.sysYield, 0],
  getpid: [process.sysGetpid, 0],
  block: [process.sysBlock, 0],
  unblock: [process.sysUnblock, 1],
  get_stats: [process.sysGetStats, 2],
  wait_frame: [process.sysWaitFrame, 0],
  set_keyboard_mode: [device.sysSetKeyboardMode, 1],
  nvram_get: [device.sysNvramGet, 1],
  nvram_set: [device.sysNvramSet, 2],
  get_mouse: [device.sysGetMouse, 1],
  set_voice: [device.sysSetVoice, 3],
  get_steering: [device.sysGetSteering, 0],
};

export interface Call {
  readonly name: CallName;
  readonly id: Syscall;
  readonly handler: Handler;
  readonly arity: number;
}

export const CALLS: readonly Call[] = CALL_NAMES.map((name) => {
  const [handler, arity] = HANDLERS[name];
  return { name, id: Syscall[name], handler, arity };
});

/** The calls by number: ours, or a student's if `names` lists the functions of their table. */
export function numberCalls(names?: readonly (string | undefined)[]): (Call | undefined)[] {
  if (names) return names.map((name) => CALLS.find((call) => call.name === callNamed(name ?? '')));
  return Array.from({ length: SYSCALL_LIMIT }, (_, number) => CALLS.find((call) => call.id === number));
}
