import { Color } from '../../abi/screen';
import { IDLE_PID, type ProcessView } from '../../target/target';
import { colorOf, faint, label, limit, type Line, span, value } from '../text';
import type { Panel, Subject } from './panel';

/** Below this width the columns get short headings, to leave room for the function's name. */
const ROOMY = 56;
const MOST_LISTED = 10;

interface Row {
  pid: number;
  state: string;
  share: number;
  quantum: number | '';
  faults: number | '';
  place: string;
}

export const processesPanel: Panel = {
  title: 'Processes',
  rows: (_width, { target }) => ({
    least: 4,
    most: 2 + Math.min(MOST_LISTED, Math.max(2, target.listProcesses().length)),
  }),
  lines(width, rows, subject) {
    const [quantum, faults] = width >= ROOMY ? [' quantum', ' faults'] : ['  q', ' flt'];
    const heading = [faint(` PID state    CPU${quantum}${faults} function`)];
    const lines = listRows(subject).map((row): Line => [
      span(`${row.pid}`.padStart(4), colorOf(row.pid)),
      span(` ${row.state.padEnd(7)}`, row.state === 'running' ? Color.White : Color.LightGray),
      value(percent(row.share).padStart(5)),
      value(`${row.quantum}`.padStart(quantum.length) + ` ${row.faults}`.padStart(faults.length)),
      label(` ${row.place}`),
    ]);
    return [heading, ...limit(lines, rows - 1, (count) => `and ${count} more processes`)];
  },
};

function listRows(subject: Subject): Row[] {
  const { target } = subject;
  const rows = target.listProcesses().map((process) => describe(process, subject));
  const share = subject.rates.share(IDLE_PID);
  const state = target.idle ? 'running' : 'ready';
  return [...rows, { pid: IDLE_PID, state, share, quantum: '', faults: '', place: '(idle)' }];
}

function describe(process: ProcessView, { target, rates }: Subject): Row {
  const { pid, state, quantumLeft = '', cowFaults, cpu } = process;
  const place = target.debugInfo.functionAt(cpu.eip)?.name ?? '?';
  return { pid, state, share: rates.share(pid), quantum: quantumLeft, faults: cowFaults, place };
}

function percent(share: number): string {
  return `${(share * 100).toFixed(share < 0.0995 ? 1 : 0)}%`;
}
