import { Errno } from '../../abi/errno';
import { Register } from '../../machine/cpu/registers';
import { duplicateAddressSpace } from '../mm/fork';
import type { Handler } from './handler';

/** Makes a second process like the caller. Gives the child's PID, or -errno with nothing changed. */
export const sysFork: Handler = ({ machine, processes, scheduler, journal, options }, parent) => {
  if (processes.full) return -Errno.ENOMEM;
  const duplicate = duplicateAddressSpace(parent.space, options.fork);
  if (duplicate === undefined) return -Errno.EAGAIN;
  const { space, cowPages, copiedPages } = duplicate;

  // The child has the parent's registers, so it wakes up in this very call. Only its result differs.
  const context = machine.cpu.save();
  context.registers[Register.eax] = 0;
  const child = processes.create(space, context, scheduler.ticks);
  child.parentPid = parent.pid;
  scheduler.makeReady(child);

  journal.note({ event: 'fork', child: child.pid, cowPages, copiedPages });
  return child.pid;
};
