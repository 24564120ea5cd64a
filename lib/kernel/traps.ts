import { SYSCALL_VECTOR } from '../abi/syscalls';
import type { Trap } from '../machine/cpu/trap';
import { diagnose, noFrameForCopy } from './diagnosis';
import { killProcess } from './lifecycle';
import { copyOnWrite, isCopyOnWrite } from './mm/cow';
import type { Process } from './sched/process';
import type { KernelState } from './state';
import type { CallGate } from './syscalls/call-gate';

/** The running process has left ring 3: it wants something, or it has done something that it may not. */
export function handleTrap(kernel: KernelState, gate: CallGate, process: Process, trap: Trap): void {
  if (trap.kind === 'interrupt' && trap.vector === SYSCALL_VECTOR) {
    gate.enterByInterrupt(process);
  } else if (trap.kind === 'sysenter') {
    gate.enterBySysenter(process);
  } else if (
    trap.kind === 'pageFault' &&
    trap.access === 'write' &&
    isCopyOnWrite(process.space, trap.address)
  ) {
    // EIP still points at the store, which now runs again and succeeds.
    const resolved = copyOnWrite(process.space, trap.address, false);
    if (!resolved) killProcess(kernel, process, noFrameForCopy(trap.address));
  } else {
    killProcess(kernel, process, diagnose(kernel, process, trap));
  }
}
