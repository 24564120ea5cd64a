import { Color } from '../../../abi/screen';
import type { Kernel } from '../../../kernel/kernel';
import { canRead, readUserByte } from '../../../kernel/mm/user-access';
import type { Process } from '../../../kernel/sched/process';
import { disassemble } from '../../../machine/cpu/disassembler';
import { CF, DF, OF, SF, ZF } from '../../../machine/cpu/flags';
import { Register } from '../../../machine/cpu/registers';
import { colorOf, faint, flow, hexDigits, label, type Line, span, value } from '../text';
import type { Panel } from './panel';

const FLAGS = { CF, ZF, SF, OF, DF };

/** Instructions can only be decoded forwards, so those before EIP are found from the function's start. */
const LONGEST_FUNCTION = 0x4000;

export const cpuPanel: Panel = {
  title: 'CPU',
  rows(width, { kernel }) {
    const { length } = registerLines(kernel, width);
    return { least: length + 4, most: length + 9 };
  },
  lines(width, rows, { kernel }) {
    const { current } = kernel.scheduler;
    if (kernel.halted) return [[label('Every process has ended. F5 leaves.')]];
    if (current === undefined)
      return [[label('Idle: halted until an interrupt.')], [faint('F7 goes on to that.')]];
    const registers = registerLines(kernel, width);
    return [...registers, ...codeLines(kernel, current, rows - registers.length)];
  },
};

function registerLines({ machine: { cpu } }: Kernel, width: number): Line[] {
  const register = (name: string, content: number): Line => [label(`${name} `), value(hexDigits(content, 8))];
  const general = [...cpu.registers].map((content, number) => register(Register[number], content));
  const flags = Object.entries(FLAGS).map(([name, bit]) => (cpu.eflags & bit ? value : faint)(`${name} `));
  return flow([...general, register('eip', cpu.eip), flags], width, 1);
}

function codeLines(kernel: Kernel, process: Process, rows: number): Line[] {
  const { eip } = kernel.machine.cpu;
  const { symbols } = kernel.program;
  const readByte = (at: number): number | undefined =>
    canRead(process, at, 1) ? readUserByte(kernel, process, at) : undefined;
  const decode = (at: number): ReturnType<typeof disassemble> =>
    disassemble(readByte, at, (to) => placeOf(kernel, to));

  const earlier: number[] = [];
  let address = symbols.at(eip)?.address ?? eip;
  if (eip - address > LONGEST_FUNCTION) address = eip;
  for (; address < eip; address += decode(address).length) earlier.push(address);
  const shownBefore = address === eip ? Math.min(earlier.length, Math.floor(rows / 3)) : 0;

  const lines = [
    [span(`${process.pid}`, colorOf(process.pid)), label(' in '), value(placeOf(kernel, eip) ?? '?')],
  ];
  address = shownBefore > 0 ? earlier[earlier.length - shownBefore] : eip;
  while (lines.length < rows && symbols.at(address)?.address === symbols.at(eip)?.address) {
    const { text, length } = decode(address);
    const line = `${address === eip ? '►' : ' '}${hexDigits(address, 6)} ${text}`;
    lines.push([span(line, address === eip ? Color.Yellow : Color.LightGray)]);
    address += length;
  }
  return lines;
}

/** Such as `main+18`. */
function placeOf({ program }: Kernel, address: number): string | undefined {
  const symbol = program.symbols.at(address);
  return symbol && (symbol.address === address ? symbol.name : `${symbol.name}+${address - symbol.address}`);
}
