import type { Target } from '../target/target';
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

/** Undefined while no process runs. */
export function takeSnapshot(target: Target, eip = target.machine.cpu.eip): Snapshot | undefined {
  const { debugInfo } = target;
  const process = target.listProcesses().find(({ pid }) => pid === target.runningPid);
  if (!process) return undefined;
  const readByte = (at: number): number | undefined => process.space.readByte(at);
  const decodeWhile = (start: number, more: (address: number, count: number) => boolean): Disassembled[] => {
    const code: Disassembled[] = [];
    for (let address = start; more(address, code.length);) {
      const { text, length } = disassemble(readByte, address, (to) => placeOf(target, to));
      code.push({ address, text });
      address += length;
    }
    return code;
  };

  const start = debugInfo.functionAt(eip)?.address;
  const isNear = start !== undefined && eip - start <= LONGEST_FUNCTION;
  const before = isNear ? decodeWhile(start, (at) => at < eip).slice(-INSTRUCTIONS_EACH_WAY) : [];
  const after = decodeWhile(
    eip,
    (at, count) => count < INSTRUCTIONS_EACH_WAY && debugInfo.functionAt(at)?.address === start,
  );
  const cpu = { ...process.cpu, eip };
  return { pid: process.pid, cpu, place: placeOf(target, eip) ?? '?', before, after };
}

function placeOf({ debugInfo }: Target, address: number): string | undefined {
  const symbol = debugInfo.functionAt(address);
  return symbol && (symbol.address === address ? symbol.name : `${symbol.name}+${address - symbol.address}`);
}
