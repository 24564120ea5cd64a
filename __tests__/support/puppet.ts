import { Syscall } from '../../lib/abi/syscalls';
import { bootKernel } from '../../lib/kernel/boot';
import { Register } from '../../lib/machine/cpu/registers';
import { code, data, INT_80, makeElf } from './elf';

export const DATA = 0x108000;
export const FIRST_FREE = 0x11c000;

const [CALL, STORE, LOAD] = [0x100000, 0x100002, 0x100004];
const ELF = makeElf([code([...INT_80, 0x89, 0x03, 0x8b, 0x03]), data(4)]);

/**
 * A program of three instructions: a system call, a store and a load. A test sets the registers and has any
 * process run one of them, on the real CPU and through the real TLB.
 */
export class Puppet {
  kernel;

  constructor(options = {}) {
    this.kernel = bootKernel(ELF, options);
  }

  call(pid, name, ebx = 0, ecx = 0, edx = 0) {
    const process = this.runAs(pid);
    this.execute(CALL, { eax: Syscall[name] ?? name, ebx, ecx, edx });
    const { scheduler, machine } = this.kernel;
    return (scheduler.current === process ? machine.cpu : process.context).registers[Register.eax];
  }

  /** Whether the process survived. */
  store(pid, address, value) {
    this.runAs(pid);
    this.execute(STORE, { eax: value, ebx: address });
    return this.isAlive(pid);
  }

  /** Undefined if the process was killed. */
  load(pid, address) {
    this.runAs(pid);
    this.execute(LOAD, { ebx: address });
    return this.isAlive(pid) ? this.kernel.machine.cpu.registers[Register.eax] : undefined;
  }

  isAlive(pid) {
    return this.kernel.processes.find(pid) !== undefined;
  }

  runAs(pid) {
    if (!this.isAlive(pid)) throw new Error(`process ${pid} is not alive`);
    while (this.kernel.scheduler.currentPid !== pid) this.execute(CALL, { eax: Syscall.yield });
    return this.kernel.scheduler.current;
  }

  /** A fault that the kernel resolves leaves EIP where it was, and the instruction runs again. */
  execute(eip, registers) {
    const { machine, scheduler } = this.kernel;
    const process = scheduler.current;
    machine.cpu.eip = eip;
    for (const [name, value] of Object.entries(registers)) machine.cpu.registers[Register[name]] = value;
    do this.kernel.step();
    while (scheduler.current === process && machine.cpu.eip === eip);
  }
}
