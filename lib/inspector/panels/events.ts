import { Color } from '../../abi/screen';
import type { KernelEvent } from '../../target/events';
import type { Entry } from '../recent-events';
import { faint, flow, type Line, span } from '../text';
import type { Panel } from './panel';

const TIME_WIDTH = 8;

const COLORS: Partial<Record<KernelEvent['event'], Color>> = {
  cow: Color.Yellow,
  fork: Color.White,
  exit: Color.White,
  kill: Color.LightRed,
  warning: Color.LightRed,
  shmat: Color.LightMagenta,
  shmdt: Color.LightMagenta,
  shmrm: Color.LightMagenta,
};

export const eventsPanel: Panel = {
  title: 'Events',
  prefers: 'width',
  rows: () => ({ least: 4, most: Infinity }),
  lines(width, rows, { recent: { entries } }) {
    if (entries.length === 0) return [[faint('Forks, faults, shared pages and keys will be told here.')]];
    return entries
      .slice(-rows)
      .flatMap((entry) => wrap(entry, width))
      .slice(-rows);
  },
};

function wrap({ event, text }: Entry, width: number): Line[] {
  const words = text.split(' ').map((word) => [span(word, COLORS[event.event] ?? Color.LightGray)]);
  return flow(words, width - TIME_WIDTH, 1).map((line, i) => [
    faint((i === 0 ? `${event.time.toFixed(3)} ` : '').padStart(TIME_WIDTH)),
    ...line,
  ]);
}
