import { Color } from '../../abi/screen';
import type { CpuState } from '../../machine/cpu/cpu';
import { CF, DF, OF, SF, ZF } from '../../machine/cpu/flags';
import { Register } from '../../machine/cpu/registers';
import { type Snapshot, takeSnapshot } from '../snapshot';
import { colorOf, faint, flow, hexDigits, label, type Line, span, value } from '../text';
import type { Panel } from './panel';

const FLAGS = { CF, ZF, SF, OF, DF };

export const cpuPanel: Panel = {
  title: 'CPU',
  rows(width, { target }) {
    const { length } = registerLines(target.machine.cpu, width);
    return { least: length + 4, most: length + 9 };
  },
  lines(width, rows, { target, controls: { victim } }) {
    const snapshot = victim ?? takeSnapshot(target);
    if (snapshot) {
      const registers = registerLines(snapshot.cpu, width);
      const { pid, place } = snapshot;
      const verb = victim ? span(' was killed in ', Color.LightRed) : label(' in ');
      const heading = [span(`${pid}`, colorOf(pid)), verb, value(place)];
      return [...registers, heading, ...codeLines(snapshot, rows - registers.length - 1)];
    }
    if (target.ended) return [[label('Every process has ended. F5 leaves.')]];
    return [[label('Idle: halted until an interrupt.')], [faint('F7 goes on to that.')]];
  },
};

function registerLines(cpu: Omit<CpuState, 'fpu'>, width: number): Line[] {
  const register = (name: string, content: number): Line => [label(`${name} `), value(hexDigits(content, 8))];
  const general = [...cpu.registers].map((content, number) => register(Register[number], content));
  const flags = Object.entries(FLAGS).map(([name, bit]) => (cpu.eflags & bit ? value : faint)(`${name} `));
  return flow([...general, register('eip', cpu.eip), flags], width, 1);
}

function codeLines({ before, after }: Snapshot, rows: number): Line[] {
  const shown = [...before.slice(-Math.ceil(rows / 3)), ...after].slice(0, rows);
  return shown.map((instruction) => {
    const isNext = instruction === after[0];
    const line = `${isNext ? '►' : ' '}${hexDigits(instruction.address, 6)} ${instruction.text}`;
    return [span(line, isNext ? Color.Yellow : Color.LightGray)];
  });
}
