import type { Handler } from './handler';

export const sysShmat: Handler = (kernel, caller, id, wish) =>
  kernel.sharedPages.attach(caller.space, id, wish);

export const sysShmdt: Handler = (kernel, caller, address) =>
  kernel.sharedPages.detach(caller.space, address);

export const sysShmrm: Handler = (kernel, _caller, id) => kernel.sharedPages.mark(id);
