/* Kernel events in plain words. */
import { Errno } from '../abi/errno';
import { hex } from '../abi/hex';
import { Scancode, SCANCODE_RELEASE } from '../abi/scancodes';
import { isNotable } from '../debugger/motion/motion';
import type { EventNamed, KernelEvent } from '../target/events';
import { plural } from './text';

const KEYBOARD_IRQ = 1;

/** Undefined for what happens in every frame: switches, ticks, and calls that draw, wait or find no key. */
export function tell(event: KernelEvent): string | undefined {
  const who = `PID ${event.pid}`;
  switch (event.event) {
    case 'fork':
      return event.copiedPages > 0
        ? `${who} forked ${event.child}: ${plural(event.copiedPages, 'page')} copied`
        : `${who} forked ${event.child}: ${plural(event.cowPages, 'page')} now COW in both, none copied`;
    case 'exit':
      return event.framesFreed === null
        ? `${who} ended`
        : `${who} ended: ${plural(event.framesFreed, 'frame')} freed`;
    case 'cow':
      return tellCopy(event);
    case 'shmat':
      return `${who} attached shared page ${event.id} (frame ${event.frame}) at ${hex(event.address)}`;
    case 'shmdt':
      return `${who} detached shared page ${event.id}: ${afterwards(event)}`;
    case 'shmrm':
      return `${who} marked shared page ${event.id} for zeroing: ${afterwards(event)}`;
    case 'key':
      return tellKey(event);
    case 'syscall':
      return tellCall(event);
    case 'fault':
      return `${event.byKernel ? 'the kernel' : who} took a ${event.name}${event.address === null ? '' : ` on ${hex(event.address)}`}`;
    case 'interrupt':
      return event.irq === KEYBOARD_IRQ ? 'keyboard interrupt' : undefined;
    case 'kill':
    case 'warning':
      return event.message.split('\n')[0];
    case 'switch':
      return undefined;
  }
}

function tellCopy({ pid, address, frame, users, copy, byKernel }: EventNamed<'cow'>): string {
  const write = byKernel ? `kernel wrote ${hex(address)} for PID ${pid}` : `PID ${pid} wrote ${hex(address)}`;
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

function tellCall(event: EventNamed<'syscall'>): string | undefined {
  const { pid, name, result } = event;
  if (result === null) return undefined;
  if (name === 'read' && result > 0)
    return `PID ${pid} read ${plural(result, 'byte')} from the keyboard buffer`;
  return result < 0 && isNotable(event)
    ? `PID ${pid} called ${name}: ${Errno[-result] ?? result}`
    : undefined;
}

/** A student's kernel tells nothing of its shared pages, so its calls have to stand in. */
export function tellSharing({ pid, name, args, result }: EventNamed<'syscall'>): string | undefined {
  if (!name.startsWith('shm') || result === null || result < 0) return undefined;
  const show = (word: number): string => (word >= 0 && word < 10 ? `${word}` : hex(word));
  return `PID ${pid} called ${name}(${args.map(show).join(', ')}): ${show(result)}`;
}
