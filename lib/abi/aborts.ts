/**
 * A compiled program that fails one of its run-time checks raises this interrupt with the reason in eax,
 * and the kernel kills it with a message. Built ELF files hold these numbers, so they never change.
 */
export const ABORT_VECTOR = 0x81;

export enum AbortReason {
  /** ebx is the index, ecx the length. */
  IndexOutOfRange = 1,
  NullReference = 2,
  OutOfMemory = 3,
  StackOverflow = 4,
  /** ebx is the length that was asked for. */
  NegativeLength = 5,
  /** An element of `new Array<T>(n)`, or a variable, was read before anything was stored in it. */
  Uninitialised = 6,
}
