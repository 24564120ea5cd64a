/* Who had the CPU lately: a row for each process, with time running to the right. */
import { IDLE_PID } from '../../target/target';
import type { Subject } from '../subject';
import { colorOf, faint, type Line, span } from '../text';
import type { Panel } from './panel';

const TURNS_SHOWN = 16;
const MOST_ROWS = 6;
const NAME_WIDTH = 5;

export const turnsPanel: Panel = {
  title(subject) {
    const seconds = spanOf(subject);
    const [scale, unit] = seconds >= 1 ? [1, 's'] : seconds >= 1e-3 ? [1e3, 'ms'] : [1e6, 'µs'];
    return `Who had the CPU: the last ${Math.round(seconds * scale)} ${unit}`;
  },
  rows: (_width, subject) => ({ least: 3, most: Math.max(3, Math.min(MOST_ROWS, pidsOf(subject).length)) }),
  lines(width, rows, subject) {
    const { turns } = subject.recent;
    const now = subject.target.machine.clock.seconds;
    const cells = width - NAME_WIDTH;
    const cellSeconds = spanOf(subject) / cells;
    const timeOf = (pid: number, from: number): number =>
      turns.reduce((sum, turn, i) => {
        const overlap = Math.min(turns[i + 1]?.since ?? now, from + cellSeconds) - Math.max(turn.since, from);
        return turn.pid === pid && overlap > 0 ? sum + overlap : sum;
      }, 0);
    return pidsOf(subject)
      .slice(0, rows)
      .sort((a, b) => (a || Infinity) - (b || Infinity))
      .map((pid): Line => [
        span(`${pid === IDLE_PID && subject.internals ? 'idle' : pid} `.padStart(NAME_WIDTH), colorOf(pid)),
        ...Array.from({ length: cells }, (_, cell) => {
          const share = timeOf(pid, now - (cells - cell) * cellSeconds) / cellSeconds;
          return share === 0 ? faint('·') : span(share > 0.5 ? '█' : '▄', colorOf(pid));
        }),
      ]);
  },
};

/** A round time that holds the last few turns, however long a quantum is. */
function spanOf({ recent: { turns }, target }: Subject): number {
  const seconds = Math.max(1e-6, target.machine.clock.seconds - (turns.at(-TURNS_SHOWN) ?? turns[0]).since);
  const power = 10 ** Math.floor(Math.log10(seconds));
  return power * ([1, 2, 5].find((factor) => factor * power >= seconds) ?? 10);
}

/** The latest first. */
function pidsOf({ recent }: Subject): number[] {
  return [...new Set(recent.turns.map(({ pid }) => pid).reverse())];
}
