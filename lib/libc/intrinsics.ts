/*
 * What the subset cannot say. The compiler knows these functions by name and never reads their bodies,
 * which run only when a module is loaded under Node.
 */
import { Syscall, type CallName } from '../abi/syscalls';
import { TICKS_PER_TEN_SECONDS as OUR_RATE } from '../abi/timer';

/** How fast `gettime` counts on the kernel that the program is built for. */
export const TICKS_PER_TEN_SECONDS = tickRate();

function tickRate(): number {
  return OUR_RATE;
}

/**
 * Whether the kernel that the program is built for has this call. The answer is a constant, so code that it
 * rules out is dropped, and may use the call.
 */
export function hasCall(name: CallName): boolean {
  return name in Syscall;
}

/** The low 32 bits of the processor's cycle count. They wrap, so subtract two and add `| 0`. */
export function rdtsc(): number {
  return needsMachine('rdtsc', []);
}

/** Takes `bytes`, a multiple of 4, from the heap, and gives their address. */
export function allocate(bytes: number): number {
  return needsMachine('allocate', [bytes]);
}

/** Traps into the kernel with up to three arguments. Gives the call's result, or -errno. */
export function systemCall(call: number, ...args: number[]): number {
  return needsMachine(`system call ${call}`, args);
}

/** The address of a buffer's first byte. */
export function addressOf(buffer: Uint8Array | Int32Array | string): number {
  return needsMachine('a system call', [buffer]);
}

/** A view on `length` bytes of memory, such as a shared page. Nothing is copied. */
export function bytesAt(address: number, length: number): Uint8Array {
  return needsMachine('bytesAt', [address, length]);
}

/** A view on `length` 32-bit words of memory. Nothing is copied. */
export function wordsAt(address: number, length: number): Int32Array {
  return needsMachine('wordsAt', [address, length]);
}

/**
 * A view on memory as an object of number and boolean fields, one word each, in the order of their
 * declarations. Neither the constructor nor the fields' initialisers run.
 */
export function objectAt<T>(Class: new (...args: never[]) => T, address: number): T {
  return needsMachine('objectAt', [Class.name, address]);
}

function needsMachine(name: string, args: unknown[]): never {
  throw new Error(
    `zeos-galaxian/libc: ${name} (${args.join(', ')}) works only on the simulated machine, not under Node. ` +
      'Start the program with "zeos-galaxian run".',
  );
}
