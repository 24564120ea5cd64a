// Uses each export of the library of 0.1.0, and prints what it saw as JSON.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { boot, compile, CompileError, LoadError } from 'zeos-galaxian';
import * as libc from 'zeos-galaxian/libc';

const here = fileURLToPath(new URL('.', import.meta.url));

/** @param {() => unknown} action @param {Function} kind */
function throws(action, kind) {
  try {
    action();
    return false;
  } catch (error) {
    return error instanceof kind;
  }
}

/** @type {import('zeos-galaxian').BootOptions} */
const options = { hz: 100, mips: 10, frames: 200, tasks: 4, fork: 'copy' };
/** @type {import('zeos-galaxian').System} */
const typing = boot(readFileSync(join(here, 'keys.elf')), options);
typing.press('a');
typing.run(0.1);
typing.release('a');
typing.tap('Z');
typing.run(0.1);
/** @type {import('zeos-galaxian').Report} */
const report = typing.report();

const crash = boot(readFileSync(join(here, 'crash.elf')));
crash.run(1);

const compiled = boot(compile(join(here, 'uses-libc.ts')));
compiled.run(0.1);
compiled.tap('left');
compiled.run(1);

console.log(
  JSON.stringify({
    typing: { report, screen: typing.screen(), output: typing.output, ended: typing.ended },
    crash: { deaths: crash.deaths.map(({ pid, message }) => ({ pid, message })), ended: crash.ended },
    compiled: { output: compiled.output, attributes: compiled.report().attributes, ended: compiled.ended },
    errors: [
      throws(() => compile(join(here, 'missing.ts')), CompileError),
      throws(() => boot(new Uint8Array(8)), LoadError),
      throws(() => boot(readFileSync(join(here, 'keys.elf')), { tasks: 0 }), RangeError),
    ],
    constants: { ...libc, default: undefined, 'module.exports': undefined, __esModule: undefined },
  }),
);
