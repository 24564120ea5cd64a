/* The registers that some instructions want for themselves. */
import type { ArgumentRegister, CallConvention, Platform } from '../../abi/platform';
import { Syscall, type CallName } from '../../abi/syscalls';
import { isDivision, type Node, type SystemCall } from '../ir/nodes';
import { EBX, ECX, EDI, EDX, ESI, type Register } from './x86';

const REGISTERS: Record<ArgumentRegister, Register> = { ebx: EBX, ecx: ECX, edx: EDX, esi: ESI, edi: EDI };

export const conventionOf = ({ number }: SystemCall, { calls }: Platform): CallConvention | undefined =>
  calls[Syscall[number] as CallName];

export function argumentRegisters(node: SystemCall, platform: Platform): Register[] {
  const names = conventionOf(node, platform)?.registers ?? [];
  return names.slice(0, node.args.length).map((name) => REGISTERS[name]);
}

/** The registers, besides EAX and ECX, in which no local survives `node`. */
export function registersUsedBy(node: Node, platform: Platform): Register[] {
  switch (node.kind) {
    case 'systemCall':
      return [EDX, ...argumentRegisters(node, platform)];
    case 'fill':
      return [EDI];
    case 'binary':
      return isDivision(node.operator) ? [EDX] : [];
    case 'call':
    case 'atomic':
    case 'cycles':
      return [EDX];
    default:
      return [];
  }
}
