// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- ts-node reads no other declarations
/// <reference path="./blessed.d.ts" />
import Screen from 'blessed/lib/widgets/screen';
import { EventEmitter } from 'node:events';

export type { Screen };

/** A blessed screen that has entered the alternate screen of `output`, set up around blessed's faults. */
export function openScreen(output: object): Screen {
  const screen = new Screen({
    // Its key parser breaks on split sequences, so it gets no keys.
    input: new EventEmitter(),
    output,
    // It misreads today's terminfo files; the one that it comes with suits every terminal in use.
    terminal: require.resolve('blessed/usr/xterm-256color'),
    forceUnicode: true,
  });
  // No option keeps it from drawing lines in the VT100's character set, which `shorten` does not follow,
  screen.tput.brokenACS = true;
  // nor from holding its output back until the next tick.
  screen.program.flush();
  screen.program.useBuffer = false;
  return screen;
}
