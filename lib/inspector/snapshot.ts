import type { Kernel } from '../kernel/kernel';
import { canRead, readUserByte } from '../kernel/mm/user-access';
import type { Process } from '../kernel/sched/process';
import type { CpuState } from '../machine/cpu/cpu';
import { disassemble } from '../machine/cpu/disassembler';

/** Instructions can only be decoded forwards, so those before EIP are found from the function's start. */
const LONGEST_FUNCTION = 0x4000;
const INSTRUCTIONS_EACH_WAY = 8;

export interface Disassembled {
  address: number;
  text: string;
}

/** The running process's registers and code, in a form that outlasts its death. */
export interface Snapshot {
  pid: number;
  cpu: CpuState;
  /** Such as `main+18`. */
  place: string;
  before: Disassembled[];
  /** From EIP on, to the function's end at most. */
  after: Disassembled[];
}

export function takeSnapshot(kernel: Kernel, process: Process, eip = kernel.machine.cpu.eip): Snapshot {
  const { symbols } = kernel.program;
  const readByte = (at: number): number | undefined =>
    canRead(process, at, 1) ? readUserByte(kernel, process, at) : undefined;
  const decodeWhile = (start: number, more: (address: number, count: number) => boolean): Disassembled[] => {
    const code: Disassembled[] = [];
    for (let address = start; more(address, code.length);) {
      const { text, length } = disassemble(readByte, address, (target) => placeOf(kernel, target));
      code.push({ address, text });
      address += length;
    }
    return code;
  };

  const start = symbols.at(eip)?.address;
  const isNear = start !== undefined && eip - start <= LONGEST_FUNCTION;
  const before = isNear ? decodeWhile(start, (at) => at < eip).slice(-INSTRUCTIONS_EACH_WAY) : [];
  const after = decodeWhile(
    eip,
    (at, count) => count < INSTRUCTIONS_EACH_WAY && symbols.at(at)?.address === start,
  );
  const cpu = { ...kernel.machine.cpu.save(), eip };
  return { pid: process.pid, cpu, place: placeOf(kernel, eip) ?? '?', before, after };
}

function placeOf({ program }: Kernel, address: number): string | undefined {
  const symbol = program.symbols.at(address);
  return symbol && (symbol.address === address ? symbol.name : `${symbol.name}+${address - symbol.address}`);
}
