import { CODE_START, DATA_PAGES, DATA_START, PAGE_SIZE } from './memory-map';
import { Syscall, type CallName } from './syscalls';
import { TICKS_PER_TEN_SECONDS } from './timer';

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

/** Our kernel. It alone takes the layout from the ELF file, so a program may outgrow these pages. */
export const OUR_PLATFORM: Platform = {
  calls: Object.fromEntries(
    Object.entries(Syscall)
      .filter(([, number]) => typeof number === 'number')
      .map(([name, number]) => [name, { number, registers: ['ebx', 'ecx', 'edx'], entry: 'int 0x80' }]),
  ),
  code: { start: CODE_START, pages: (DATA_START - CODE_START) / PAGE_SIZE, entry: CODE_START },
  data: { start: DATA_START, pages: DATA_PAGES },
  ticksPerTenSeconds: TICKS_PER_TEN_SECONDS,
};
