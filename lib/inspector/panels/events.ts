import { Color } from '../../abi/screen';
import type { KernelEvent } from '../../target/events';
import type { Entry } from '../recent-events';
import { type Line, span, wrap } from '../text';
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
  title: () => 'Events',
  prefers: 'width',
  rows: () => ({ least: 3, most: Infinity }),
  lines(width, rows, { recent: { entries } }) {
    if (entries.length === 0) return wrap('Forks, faults, shared pages and keys will be told here.', width);
    return entries
      .slice(-rows)
      .flatMap((entry) => entryLines(entry, width))
      .slice(-rows);
  },
};

function entryLines({ event, text }: Entry, width: number): Line[] {
  return wrap(text, width - TIME_WIDTH, COLORS[event.event]).map((line, i) => [
    span((i === 0 ? `${event.time.toFixed(3)} ` : '').padStart(TIME_WIDTH), Color.Cyan),
    ...line,
  ]);
}
