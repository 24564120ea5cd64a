import { Color } from '../../abi/screen';
import { programFrame } from '../../target/backtrace';
import { IDLE_PID, type ProcessView } from '../../target/target';
import type { Subject } from '../subject';
import { colorOf, heading, label, limit, type Line, span, value } from '../text';
import type { Panel } from './panel';

/** Below this width two columns go, to leave room for the function's name. */
const ROOMY = 50;
const MOST_LISTED = 10;
const DEEPEST_LIBRARY = 16;

type Row = Pick<ProcessView, 'pid' | 'state'> & Partial<Pick<ProcessView, 'quantumLeft' | 'cowFaults'>>;

export const processesPanel: Panel = {
  title: () => 'Processes',
  rows: (_width, { processes }) => ({
    least: 4,
    most: 2 + Math.min(MOST_LISTED, Math.max(2, processes.length)),
  }),
  lines(width, rows, subject) {
    const { processes, target } = subject;
    const idle: Row = { pid: IDLE_PID, state: target.runningPid === IDLE_PID ? 'running' : 'ready' };
    const all = [...processes, idle];
    const lines = all.map((row, i) => (i < rows ? rowLine(row, width >= ROOMY, subject) : []));
    const names = ` PID state    CPU${width >= ROOMY ? ' quantum faults' : ''} function`;
    return [[heading(names)], ...limit(lines, rows - 1, (count) => `and ${count} more processes`)];
  },
};

function rowLine({ pid, state, quantumLeft, cowFaults }: Row, isRoomy: boolean, subject: Subject): Line {
  const { target, rates, internals, pick } = subject;
  const frames = pid === IDLE_PID ? [] : target.backtrace(pid, DEEPEST_LIBRARY);
  const place =
    frames.length > 0
      ? programFrame(frames).name
      : pid === IDLE_PID
        ? internals
          ? '(idle)'
          : '(boot, idle)'
        : undefined;
  const share = pid === IDLE_PID && !internals ? undefined : rates.share(pid);
  const percent = share === undefined ? '-' : `${(share * 100).toFixed(share < 0.0995 ? 1 : 0)}%`;
  return [
    pid === pick.pid
      ? span(`${pid}`.padStart(4), Color.Black, Color.Cyan)
      : span(`${pid}`.padStart(4), colorOf(pid)),
    span(` ${state.padEnd(7)}`, state === 'running' ? Color.White : Color.LightGray),
    value(percent.padStart(5)),
    value(isRoomy ? `${quantumLeft ?? ''}`.padStart(8) + ` ${cowFaults ?? ''}`.padStart(7) : ''),
    label(` ${place ?? '?'}`),
  ];
}
