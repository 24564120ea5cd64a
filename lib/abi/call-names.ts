import { type CallName, Syscall } from './syscalls';

export const CALL_NAMES = Object.keys(Syscall).filter((key) => Number.isNaN(Number(key))) as CallName[];

/** Which of our calls a student's function stands for: `sys_gotoXY`, `goto_xy` and `gotoxy` are one. */
export function callNamed(name: string): CallName | undefined {
  return BY_ESSENCE.get(essence(name));
}

const BY_ESSENCE = new Map(CALL_NAMES.map((name) => [essence(name), name]));

function essence(name: string): string {
  return name
    .toLowerCase()
    .replace(/^_*(sys_)?(sched_)?|_/g, '')
    .replace('colour', 'color')
    .replace('changecolor', 'setcolor');
}
