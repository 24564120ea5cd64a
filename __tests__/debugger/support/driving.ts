import { Debugger } from '../../../lib/debugger/debugger';
import { bootKernel } from '../../../lib/kernel/boot';
import { ownFrame } from '../../../lib/target/backtrace';

/** Enough for a few processes, and little to compare. */
export const SMALL = { frames: 128 };

export function debug(elf, { history = {}, ...options } = {}) {
  return new Debugger(bootKernel(elf, { ...SMALL, ...options }), { paused: true, history });
}

/** Makes a step, runs the machine as a front end would until it stops or `patience` seconds pass, and gives why. */
export function go(debuggee, stride, direction = 'forwards', pid = undefined, patience = 5) {
  const { clock } = debuggee.machine;
  const limit = clock.seconds + patience;
  debuggee.move(stride, direction, pid);
  while (debuggee.running && (debuggee.searching || clock.now < clock.timeAt(limit)))
    debuggee.runUntil(limit);
  return debuggee.stop;
}

/** Runs on for so long, unless it stops first, and then pauses. */
export function runFor(debuggee, seconds) {
  const { clock } = debuggee.machine;
  const limit = clock.seconds + seconds;
  debuggee.resume();
  while (debuggee.running && clock.now < clock.timeAt(limit)) debuggee.runUntil(limit);
  debuggee.pause();
}

export function lineOf(debuggee, pid = debuggee.runningPid) {
  return ownFrame(debuggee.backtrace(pid)).source.line;
}
