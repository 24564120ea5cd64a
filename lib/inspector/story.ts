/* Kernel events in plain words. */
import { Errno } from '../abi/errno';
import { hex } from '../abi/hex';
import { Scancode, SCANCODE_RELEASE } from '../abi/scancodes';
import type { EventNamed, KernelEvent } from '../target/events';
import { plural } from './text';

/** The calls whose failure is as much worth telling as their success. */
const NOTABLE_CALLS = ['fork', 'shmat', 'shmdt', 'shmrm'];

/** Whether "run to the next event" stops here: at a fork, a fault or a shared-memory call. */
export function isLandmark(event: KernelEvent): boolean {
  if (event.event === 'syscall') return NOTABLE_CALLS.includes(event.name);
  return event.event === 'cow' || event.event === 'kill';
}

/** Undefined for what happens in every frame: switches, and calls that draw, wait or find no key. */
export function tell(event: KernelEvent): string | undefined {
  const { pid } = event;
  switch (event.event) {
    case 'fork':
      return event.copiedPages > 0
        ? `${pid} forked ${event.child}: ${plural(event.copiedPages, 'page')} copied`
        : `${pid} forked ${event.child}: ${plural(event.cowPages, 'page')} now COW in both, none copied`;
    case 'exit':
      return `${pid} ended: ${plural(event.framesFreed ?? 0, 'frame')} freed`;
    case 'cow':
      return tellFault(event);
    case 'shmat':
      return `${pid} attached shared page ${event.id} (frame ${event.frame}) at ${hex(event.address)}`;
    case 'shmdt':
      return `${pid} detached shared page ${event.id}: ${afterwards(event)}`;
    case 'shmrm':
      return `${pid} marked shared page ${event.id} for zeroing: ${afterwards(event)}`;
    case 'key':
      return tellKey(event);
    case 'syscall':
      return tellCall(event);
    case 'kill':
    case 'warning':
      return event.message;
    case 'fault':
    case 'interrupt':
    case 'switch':
      return undefined;
  }
}

function tellFault({ pid, address, frame, users, copy, byKernel }: EventNamed<'cow'>): string {
  const write = byKernel ? `kernel wrote ${hex(address)} for ${pid}` : `${pid} wrote ${hex(address)}`;
  const outcome = copy === null ? '(last user) writable again' : `(${users} users) copied to ${copy}`;
  return `${write}: COW, frame ${frame} ${outcome}`;
}

function afterwards({ mappings, zeroed }: { mappings: number; zeroed: boolean }): string {
  return zeroed ? 'no mapping left, zeroed' : `${plural(mappings, 'mapping')} left`;
}

function tellKey({ scancode, slot }: EventNamed<'key'>): string {
  const name = Scancode[scancode & ~SCANCODE_RELEASE] ?? 'a key';
  const fate = slot === null ? 'dropped, the buffer is full' : `stored in slot ${slot}`;
  return `keyboard interrupt: ${name} ${scancode & SCANCODE_RELEASE ? 'up' : 'down'} (${hex(scancode)}) ${fate}`;
}

function tellCall({ pid, name, result }: EventNamed<'syscall'>): string | undefined {
  if (result === null) return undefined;
  if (name === 'read' && result > 0) return `${pid} read ${plural(result, 'byte')} from the keyboard buffer`;
  return result < 0 && NOTABLE_CALLS.includes(name) ? `${pid} called ${name}: ${Errno[-result]}` : undefined;
}
