import type { CallName } from './syscalls';

export type ArgumentRegister = 'ebx' | 'ecx' | 'edx' | 'esi' | 'edi';

/** How a program makes one system call. The number goes in eax, and the result comes back there. */
export interface CallConvention {
  number: number;
  /** Where the first, second and third argument go. */
  registers: readonly ArgumentRegister[];
  /** Before `sysenter`, the caller pushes the way back and ebp, and copies esp to ebp. It loses ecx and edx. */
  entry: 'int 0x80' | 'sysenter';
}

/** All that the compiler has to know of a student's kernel to build a program for it. */
export interface Platform {
  /** A call that the kernel lacks is missing. */
  calls: Partial<Record<CallName, CallConvention>>;
  /** Read-only. The kernel starts the program at `entry`, which is within the first page. */
  code: { start: number; pages: number; entry: number };
  /** With the stack at its top. It may lie below the code. */
  data: { start: number; pages: number };
  /** How fast `gettime` counts. */
  ticksPerTenSeconds: number;
}
