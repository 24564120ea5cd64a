import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { keystrokeNamed } from '../../lib/abi/key-names';
import { openDebugView } from '../../lib/cli/debug-view';
import { BUILT } from '../../lib/cli/shipped-programs';
import { Debugger } from '../../lib/debugger/debugger';
import { bootKernel } from '../../lib/kernel/boot';
import { Canvas } from '../../lib/terminal/canvas';

/** Stands for the machine's screen, so that a test can see what the view covers. */
export const UNCOVERED = '░';

export const built = (path) => readFileSync(join(BUILT, `${path}.elf`));

export function watch(elf, { inputs = [], ...options } = {}) {
  return watchKernel(bootKernel(elf, options), { user: elf, inputs });
}

/** Opens the debug view, paused. `press` waits for its step, up to a second of machine time. */
export function watchKernel(kernel, run = { inputs: [] }) {
  const target = new Debugger(kernel, { paused: true });
  const view = openDebugView(target, run);
  const { clock } = kernel.machine;
  const runUntil = (seconds) => {
    while (target.running && (target.searching || clock.now < clock.timeAt(seconds)))
      target.runUntil(seconds);
  };
  const press = (key, shift = false) => {
    view.onFunctionKey(key, shift);
    if (target.stepping) runUntil(clock.seconds + 1);
  };
  const canvas = (columns = 200, height = 55) => {
    const picture = new Canvas(columns, height);
    for (let y = 0; y < 25; y++) picture.print(0, y, UNCOVERED.repeat(80), 7);
    view.draw(picture, view.placeScreen(), 60);
    return picture;
  };
  const rows = (...size) => {
    const { characters, columns, rows: length } = canvas(...size);
    return Array.from({ length }, (_, y) =>
      String.fromCharCode(...characters.subarray(y * columns, (y + 1) * columns)),
    );
  };
  return {
    kernel,
    target,
    view,
    press,
    canvas,
    rows,
    text: (...size) => rows(...size).join('\n'),
    type: (...names) => names.map((name) => view.takeKey(keystrokeNamed(name))),
    /** Goes on up to that time, or to a stop, and pauses. */
    goOn(seconds) {
      target.resume();
      runUntil(seconds);
      target.pause();
    },
  };
}
