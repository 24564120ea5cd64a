import type { Subject } from '../subject';
import { flow, label, type Line, value } from '../text';
import { exactly, type Panel } from './panel';

export const COUNTER_WIDTH = 18;

export function counterLines({ target, internals, rates, picturesPerSecond }: Subject): Line[] {
  const { counters } = target.journal;
  const figures = {
    FPS: picturesPerSecond ?? '-',
    'COW faults': counters.cowFaults,
    'fatal faults': counters.fatalFaults,
    'pages copied': counters.pagesCopied,
    'free frames': internals?.frames.free,
    switches: counters.switches,
    'calls/s': rates.callsPerSecond?.toFixed(0) ?? '-',
    'keys dropped': internals?.keyboard.dropped,
  };
  return Object.entries(figures)
    .filter(([, figure]) => figure !== undefined)
    .map(([name, figure]) => [label(name), value(` ${figure}`.padStart(COUNTER_WIDTH - name.length))]);
}

export const countersPanel: Panel = {
  title: () => 'Kernel',
  rows: (width, subject) => exactly(flow(counterLines(subject), width).length),
  lines: (width, _rows, subject) => flow(counterLines(subject), width),
};
