import { Errno } from '../../abi/errno';
import { hex } from '../../abi/hex';
import { Register } from '../../machine/cpu/registers';
import { TRAP_LENGTH } from '../diagnosis';
import { killProcess } from '../lifecycle';
import type { Process } from '../sched/process';
import type { KernelState } from '../state';
import { RESTART } from './handler';
import { recordCall } from './record';
import { type Call, numberCalls } from './table';

const USUAL_REGISTERS = [Register.ebx, Register.ecx, Register.edx];

/** The two ways into a system call: takes the number and arguments from registers, and leaves the result in eax. */
export class CallGate {
  private readonly calls: (Call | undefined)[];
  private readonly argumentRegisters: readonly Register[];
  /** The arguments of the call in progress. */
  private readonly args = new Int32Array(USUAL_REGISTERS.length);

  constructor(private readonly kernel: KernelState) {
    this.calls = numberCalls(kernel.options.callNames);
    this.argumentRegisters = kernel.options.argumentRegisters ?? USUAL_REGISTERS;
  }

  /** `int 0x80`: the process goes on after that instruction. */
  enterByInterrupt(caller: Process): void {
    this.noteCall();
    if (!this.dispatch(caller)) this.kernel.machine.cpu.eip = this.kernel.lastCallEip;
  }

  /** `sysenter` saves nothing, so the wrapper leaves its stack in ebp, with the way back at [ebp+4]. */
  enterBySysenter(caller: Process): void {
    const { kernel } = this;
    const { cpu } = kernel.machine;
    this.noteCall();
    const ebp = cpu.registers[Register.ebp];
    const returnAddress = caller.space.readWord(ebp + 4);
    if (returnAddress === undefined) {
      const what = `sysenter with no return address at ebp+4 = ${hex(ebp + 4)}`;
      const hint = 'push the return address and ebp, then copy esp to ebp';
      killProcess(kernel, caller, { what, hint, eip: kernel.lastCallEip });
      return;
    }
    const { registers } = cpu;
    const [esp, ecx, edx] = [registers[Register.esp], registers[Register.ecx], registers[Register.edx]];
    // What `sysexit` will do is done first, so that the child of a `fork` returns in the same way.
    registers[Register.esp] = registers[Register.ecx] = ebp;
    cpu.eip = registers[Register.edx] = returnAddress;
    if (this.dispatch(caller)) return;
    [registers[Register.esp], registers[Register.ecx], registers[Register.edx]] = [esp, ecx, edx];
    cpu.eip = kernel.lastCallEip;
  }

  private noteCall(): void {
    const { kernel, args, argumentRegisters } = this;
    const { cpu, clock } = kernel.machine;
    for (let i = 0; i < argumentRegisters.length; i++) args[i] = cpu.registers[argumentRegisters[i]];
    kernel.lastCallTime = clock.now;
    kernel.lastCallEip = cpu.eip - TRAP_LENGTH;
  }

  /** Gives false if the call has to be made again. */
  private dispatch(caller: Process): boolean {
    const { kernel, args } = this;
    const { registers } = kernel.machine.cpu;
    const number = registers[Register.eax];
    const call = this.calls[number];
    const result = call ? call.handler(kernel, caller, args[0], args[1], args[2]) : -Errno.ENOSYS;
    if (result === RESTART) return false;
    registers[Register.eax] = result;
    recordCall(kernel, caller, call, number, args, result);
    return true;
  }
}
