import { Color } from '../../abi/screen';
import { CurrentSpace } from '../../debugger/current-space';
import type { DebugInfo } from '../../elf/debug-info';
import type { CpuState } from '../../machine/cpu/cpu';
import { disassemble } from '../../machine/cpu/disassembler';
import { CF, DF, OF, SF, ZF } from '../../machine/cpu/flags';
import { Register } from '../../machine/cpu/registers';
import type { Subject } from '../subject';
import { flow, hexDigits, label, type Line, span, value } from '../text';
import type { Panel } from './panel';

const FLAGS = { CF, ZF, SF, OF, DF };
const FLAGS_WIDTH = Object.keys(FLAGS).join(' ').length;
/** Instructions can only be decoded forwards, so those before EIP are found from the function's start. */
const LONGEST_FUNCTION = 0x4000;

interface Context {
  cpu: CpuState;
  space: { readByte(address: number): number | undefined };
}

export const cpuPanel: Panel = {
  title(subject) {
    const { target, pid } = subject;
    const eip = contextOf(subject)?.cpu.eip ?? 0;
    const waits = target.idle || pid !== target.runningPid;
    return `CPU: PID ${pid} ${waits ? 'waits ' : ''}in ${placeOf(target.debugInfo, eip) ?? '?'}`;
  },
  rows(width, subject) {
    const context = contextOf(subject);
    const length = context ? registerLines(context.cpu, width).length : 0;
    return { least: length + 3, most: context ? length + 9 : 0 };
  },
  lines(width, rows, subject) {
    const context = contextOf(subject) as Context;
    const registers = registerLines(context.cpu, width);
    return [...registers, ...codeLines(context, subject.target.debugInfo, rows - registers.length)];
  },
};

function contextOf({ target, processes, pid }: Subject): Context | undefined {
  const { machine, idle, runningPid } = target;
  if (pid === runningPid && !idle) return { cpu: machine.cpu.save(), space: new CurrentSpace(machine) };
  return processes.find((it) => it.pid === pid);
}

function registerLines({ registers, eip, eflags }: CpuState, width: number): Line[] {
  const register = (name: string, content: number): Line => [label(`${name} `), value(hexDigits(content, 8))];
  const general = [...registers].map((content, number) => register(Register[number], content));
  const set = Object.entries(FLAGS).flatMap(([name, bit]) => (eflags & bit ? [name] : []));
  const flags = [label('flags '), value((set.join(' ') || '-').padEnd(FLAGS_WIDTH))];
  return flow([...general, register('eip', eip), flags], width, 1);
}

function codeLines({ cpu: { eip }, space }: Context, info: DebugInfo, rows: number): Line[] {
  const decodeWhile = (start: number, more: (address: number, count: number) => boolean): Line[] => {
    const lines: Line[] = [];
    for (let address = start; more(address, lines.length);) {
      const { text, length } = disassemble(
        (at) => space.readByte(at),
        address,
        (to) => placeOf(info, to),
      );
      const isNext = address === eip;
      lines.push([
        span(
          `${isNext ? '►' : ' '}${hexDigits(address, 6)} ${text}`,
          isNext ? Color.Yellow : Color.LightGray,
        ),
      ]);
      address += length;
    }
    return lines;
  };
  const start = info.functionAt(eip)?.address;
  const isNear = start !== undefined && eip - start <= LONGEST_FUNCTION;
  const before = isNear ? decodeWhile(start, (at) => at < eip).slice(-Math.ceil(rows / 3)) : [];
  const after = decodeWhile(eip, (at, count) => count < rows && info.functionAt(at)?.address === start);
  return [...before, ...after];
}

/** Such as `main+18`. */
function placeOf(info: DebugInfo, address: number): string | undefined {
  const symbol = info.functionAt(address);
  return symbol && (symbol.address === address ? symbol.name : `${symbol.name}+${address - symbol.address}`);
}
