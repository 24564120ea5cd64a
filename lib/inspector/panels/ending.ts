import { Color } from '../../abi/screen';
import type { Subject } from '../subject';
import { limit, type Line, wrap } from '../text';
import { exactly, type Panel } from './panel';

const MOST_ROWS = 8;

function endingLines(width: number, { target: { stop, journal }, internals }: Subject): Line[] {
  if (stop?.reason === 'crash') {
    const [message] = stop.event.message.split('\n');
    return [
      ...limit(wrap(message, width, Color.White, Color.Red), MOST_ROWS, () => '...'),
      ...wrap('This is the moment before. Shift+F3 goes back a line, and F5 lets it happen.', width),
    ];
  }
  if (stop?.reason !== 'end') return [];
  const what = internals
    ? 'Every process has ended.'
    : journal.deaths.length > 0
      ? 'The system has crashed.'
      : 'The system has stopped.';
  return wrap(`${what} F5 leaves, and Shift with a step goes back.`, width, Color.Yellow);
}

export const endingPanel: Panel = {
  title: ({ target }) => (target.ended ? 'End' : 'Crash'),
  prefers: 'below',
  rows: (width, subject) => exactly(endingLines(width, subject).length),
  lines: (width, _rows, subject) => endingLines(width, subject),
};
