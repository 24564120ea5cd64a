/* The program behind `check`'s cases. Each of its processes waits for an order, carries it out, and reports. */
import * as libc from 'zeos-galaxian/libc';
import { bytesAt, hasCall, wordsAt } from 'zeos-galaxian/libc';
/* eslint-disable no-restricted-imports -- `check` has to read the same definitions. */
import {
  Action,
  Order,
  ORDER_WORDS,
  ORDERS_START,
  PUPPET_WORDS,
  Report,
  SIGNATURE,
} from '../../lib/abi/orders';
import { Syscall } from '../../lib/abi/syscalls';

const memory = new Int32Array(PUPPET_WORDS);
/** Every address that a case may name. */
const everything = wordsAt(0, 1 << 29);

function call(verb: number, a: number, b: number, c: number): number {
  if (hasCall('exit') && verb === Syscall.exit) libc.exit();
  if (hasCall('fork') && verb === Syscall.fork) return libc.fork();
  if (hasCall('read') && verb === Syscall.read) return libc.read(bytesAt(a, Math.abs(b)), b);
  if (hasCall('write') && verb === Syscall.write) return libc.write(a, bytesAt(b, Math.abs(c)), c);
  if (hasCall('gotoxy') && verb === Syscall.gotoxy) return libc.gotoxy(a, b);
  if (hasCall('set_color') && verb === Syscall.set_color) return libc.set_color(a, b);
  if (hasCall('shmat') && verb === Syscall.shmat) return libc.shmat(a, b);
  if (hasCall('shmdt') && verb === Syscall.shmdt) return libc.shmdt(a);
  if (hasCall('shmrm') && verb === Syscall.shmrm) return libc.shmrm(a);
  if (hasCall('gettime') && verb === Syscall.gettime) return libc.gettime();
  if (hasCall('getpid') && verb === Syscall.getpid) return libc.getpid();
  if (hasCall('block') && verb === Syscall.block) return libc.block();
  if (hasCall('unblock') && verb === Syscall.unblock) return libc.unblock(a);
  return -libc.Errno.ENOSYS;
}

function obey(verb: number, a: number, b: number, c: number): number {
  if (verb === Action.Load) return everything[a >> 2];
  if (verb === Action.Store) {
    for (let i = 0; i < c; i++) everything[(a >> 2) + i] = b;
    return 0;
  }
  const result = call(verb, a, b, c);
  return result === -1 ? -Math.max(1, libc.errno()) : result;
}

export function main(): void {
  let order = ORDERS_START;
  let serial = memory[order + Order.Serial];
  memory[Report.Signature] = SIGNATURE;
  for (;;) {
    while (memory[order + Order.Serial] === serial) memory[Report.Beats]++;
    serial = memory[order + Order.Serial];
    const verb = memory[order + Order.Verb];
    const first = memory[order + Order.First];
    memory[Report.Begun] = serial;
    const result = obey(verb, first, memory[order + Order.Second], memory[order + Order.Third]);
    if (verb === Syscall.fork && result === 0) {
      // The order to fork says where the child will find its own.
      const name = serial;
      order = ORDERS_START + first * ORDER_WORDS;
      serial = memory[order + Order.Serial];
      memory[Report.Name] = name;
    } else {
      memory[Report.Result] = result;
      memory[Report.Finished] = serial;
    }
  }
}
