import { flow, label, type Line, value } from '../text';
import type { Panel, Subject } from './panel';

export const COUNTER_WIDTH = 18;

export function counterLines({ kernel, rates, picturesPerSecond }: Subject): Line[] {
  const counters = {
    FPS: picturesPerSecond,
    'COW faults': kernel.counters.cowFaults,
    'fatal faults': kernel.counters.fatalFaults,
    'pages copied': kernel.counters.pagesCopied,
    'free frames': kernel.frames.free,
    switches: kernel.scheduler.switches,
    'calls/s': Math.round(rates.callsPerSecond),
    'keys dropped': kernel.keyboard.dropped,
  };
  return Object.entries(counters).map(([name, count]) => [
    label(name),
    value(` ${count}`.padStart(COUNTER_WIDTH - name.length)),
  ]);
}

export const countersPanel: Panel = {
  title: 'Kernel',
  rows(width, subject) {
    const { length } = flow(counterLines(subject), width);
    return { least: length, most: length };
  },
  lines: (width, _rows, subject) => flow(counterLines(subject), width),
};
