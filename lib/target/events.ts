/** What can happen in the kernel. `--trace` writes these as they are, so their fields are kept for good. */
export type Happening =
  /** `result` is null for a call that does not return. */
  | { event: 'syscall'; name: string; number: number; args: number[]; result: number | null }
  | { event: 'switch'; to: number }
  | { event: 'fork'; child: number; cowPages: number; copiedPages: number }
  /** `framesFreed` is null on a student's kernel, whose free list cannot be seen. */
  | { event: 'exit'; framesFreed: number | null }
  /** `copy` is null when the writer was the frame's last user, and kept it. */
  | { event: 'cow'; address: number; frame: number; users: number; copy: number | null; byKernel: boolean }
  /** `address` is null unless a page fault was the cause. */
  | { event: 'kill'; message: string; eip: number; address: number | null; backtrace?: string[] }
  | { event: 'shmat'; id: number; address: number; frame: number; mappings: number }
  | { event: 'shmdt'; id: number; address: number; mappings: number; zeroed: boolean }
  | { event: 'shmrm'; id: number; mappings: number; zeroed: boolean }
  /** `slot` is where the circular buffer took the key, or null if it was full. */
  | { event: 'key'; scancode: number; character: number; slot: number | null }
  /** Only a student's kernel has these two. `address` is null unless it is a page fault. */
  | { event: 'fault'; name: string; vector: number; eip: number; address: number | null; byKernel: boolean }
  | { event: 'interrupt'; name: string; irq: number }
  | { event: 'warning'; message: string };

/** `time` is in seconds of machine time. */
export type KernelEvent = { time: number; pid: number } & Happening;

export type EventNamed<Name> = Extract<KernelEvent, { event: Name }>;

export type EventName = Happening['event'];

// prettier-ignore
export const EVENT_NAMES = Object.keys({
  syscall: 0, switch: 0, fork: 0, exit: 0, cow: 0, kill: 0, shmat: 0, shmdt: 0, shmrm: 0, key: 0, fault: 0,
  interrupt: 0, warning: 0,
} satisfies Record<EventName, 0>) as EventName[];

/** A death's or a warning's message, with the lines of its backtrace. */
export function wholeMessage(event: EventNamed<'kill' | 'warning'>): string {
  return [event.message, ...((event.event === 'kill' && event.backtrace) || [])].join('\n');
}
