// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- ts-node reads no other declarations
/// <reference path="./blessed.d.ts" />
import Tput from 'blessed/lib/tput';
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
  screen.tput.brokenACS = true;
  screen.program.flush();
  screen.program.useBuffer = false;
  return screen;
}

/* blessed compiles some 200 capabilities at each start, and we use a dozen. Now each waits for its first use. */
const compileNow = Tput.prototype._compile;
Tput.prototype._compile = function (entry, name, value) {
  if (typeof value !== 'string') return compileNow.call(this, entry, name, value);
  let capability: ReturnType<typeof compileNow> | undefined;
  return (parameters) => (capability ??= compileNow.call(this, entry, name, value)).call(this, parameters);
};
