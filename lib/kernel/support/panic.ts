/** A bug of the kernel's own. Nothing that a user program does may cause one. */
export class KernelPanic extends Error {
  override readonly name = 'KernelPanic';
}

export function panic(cause: string): never {
  throw new KernelPanic(cause);
}
