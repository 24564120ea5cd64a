import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Target } from '../target/target';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How much real time may pass between looks at signals and flushes of output. */
const SLICE_MS = 20;
const FIRST_SLICE_INSTRUCTIONS = 1000;

/**
 * Runs the machine as fast as the host can, and gives the signal that stopped it, if one did.
 * How the run is cut into slices makes no difference to the program.
 */
export async function runHeadless(
  target: Target,
  seconds: number,
  afterSlice: () => void | Promise<void>,
): Promise<NodeJS.Signals | undefined> {
  const { clock } = target.machine;
  let signal: NodeJS.Signals | undefined;
  const onSignal = (received: NodeJS.Signals): void => void (signal ??= received);
  for (const name of SIGNALS) process.on(name, onSignal);
  try {
    let slice = FIRST_SLICE_INSTRUCTIONS;
    while (!target.ended && clock.now < clock.timeAt(seconds) && signal === undefined) {
      const deadline = performance.now() + SLICE_MS;
      const isLate = (): boolean => performance.now() >= deadline;
      target.runUntil(Math.min(seconds, (clock.now + slice) / clock.instructionsPerSecond), isLate);
      slice = isLate() ? Math.ceil(slice / 4) : slice * 2;
      slice = Math.min(slice, clock.instructionsPerSecond);
      await afterSlice();
      await nextTurn();
    }
    return signal;
  } finally {
    for (const name of SIGNALS) process.off(name, onSignal);
  }
}
