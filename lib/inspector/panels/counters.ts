import { flow, label, type Line, value } from '../text';
import type { Panel, Subject } from './panel';

export const COUNTER_WIDTH = 18;

export function counterLines({ target, rates, picturesPerSecond }: Subject): Line[] {
  const internals = target.internals();
  const counters = {
    FPS: picturesPerSecond,
    'COW faults': target.journal.counters.cowFaults,
    'fatal faults': target.journal.counters.fatalFaults,
    'pages copied': target.journal.counters.pagesCopied,
    'free frames': internals?.frames.free,
    switches: target.journal.counters.switches,
    'calls/s': Math.round(rates.callsPerSecond),
    'keys dropped': internals?.keyboard.dropped,
  };
  return Object.entries(counters)
    .filter(([, count]) => count !== undefined)
    .map(([name, count]) => [label(name), value(` ${count}`.padStart(COUNTER_WIDTH - name.length))]);
}

export const countersPanel: Panel = {
  title: 'Kernel',
  rows(width, subject) {
    const { length } = flow(counterLines(subject), width);
    return { least: length, most: length };
  },
  lines: (width, _rows, subject) => flow(counterLines(subject), width),
};
