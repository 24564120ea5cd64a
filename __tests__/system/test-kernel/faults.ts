/* Mistakes that can be planted in the test kernel. Each is an edit to its source, which has none of its own. */
import { MISTAKES } from './mistakes';

/** The text to be replaced must stand exactly once in the file. */
export type Edit = [file: string, right: string, wrong: string];

const GETTIME = 'int sys_gettime(void) { return ticks; }';

/** Those that `boot` explains. The kernel's own user.c runs into each. */
const CRASHES = {
  'null-in-kernel': [['sched.c', GETTIME, 'int *clock;\nint sys_gettime(void) { return *clock; }']],
  'child-without-kernel': [
    [
      'mm.c',
      '  new_space(child);\n',
      '  new_space(child);\n  zero(frame_bytes(child->directory), PAGE_SIZE);\n',
    ],
  ],
  'empty-idt': [['interrupt.c', '{ sizeof idt - 1, idt }', '{ 0, idt }']],
  'deep-kernel-stack': [
    [
      'sched.c',
      GETTIME,
      `static int dig(void) { return __builtin_frame_address(0) < (void *)(current() + 1) ? 0 : dig() + 1; }
int sys_gettime(void) { return dig() ? ticks : 0; }`,
    ],
  ],
  'shmdt-without-flush': [['shm.c', '  flush_tlb();\n', '']],
  'kernel-writes-through-cow': [['mm.c', 'if (resolve_cow(page) == -ENOMEM) return -ENOMEM;', ';']],
  'clock-without-eoi': [['interrupt.c', '  out(0x20, 0x20);\n', '']],
  'keyboard-without-eoi': [['keyboard.c', '  out(0x20, 0x20);\n', '']],
} satisfies Record<string, Edit[]>;

export const FAULTS = { ...CRASHES, ...MISTAKES };

export type Fault = keyof typeof FAULTS;
