import type { Subject } from '../subject';
import { countersPanel } from './counters';
import { cpuPanel } from './cpu';
import { endingPanel } from './ending';
import { eventsPanel } from './events';
import { keyboardPanel } from './keyboard';
import { memoryPanel } from './memory';
import { pagePanel } from './page';
import type { Panel } from './panel';
import { processesPanel } from './processes';
import { sharedPagesPanel } from './shared-pages';
import { backtracePanel, sourcePanel } from './source';
import { turnsPanel } from './turns';

/** The panels, with those first that matter most at this moment. A small window's first page holds about four. */
export function panelsFor(
  isStepping: boolean,
  { target: { stop }, pick }: Subject,
  isSmall: boolean,
): Panel[] {
  const memory = [memoryPanel, pagePanel];
  const rest = [sharedPagesPanel, keyboardPanel];
  if (!isStepping)
    return [countersPanel, processesPanel, turnsPanel, eventsPanel, ...memory, ...rest, sourcePanel];
  const isAboutMemory = isSmall && (stop?.reason === 'event' || pick.pid !== undefined);
  const main = isAboutMemory
    ? [
        ...memory,
        ...(pick.pid === undefined ? [eventsPanel, backtracePanel] : [backtracePanel, eventsPanel]),
        cpuPanel,
      ]
    : [backtracePanel, cpuPanel, eventsPanel, ...memory];
  return [endingPanel, sourcePanel, ...main, processesPanel, turnsPanel, countersPanel, ...rest];
}
