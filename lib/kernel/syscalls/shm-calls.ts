import type { Handler } from './handler';

export const sysShmat: Handler = (kernel, caller, id, wish) => kernel.sharedPages.attach(caller, id, wish);

export const sysShmdt: Handler = (kernel, caller, address) => kernel.sharedPages.detach(caller, address);

export const sysShmrm: Handler = (kernel, caller, id) => kernel.sharedPages.mark(caller, id);
