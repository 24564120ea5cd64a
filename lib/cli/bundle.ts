/*
 * Most of a start would go on loading some 190 modules and compiling their functions. So the build joins them
 * into one file, and saves what V8 has compiled after a short game. A V8 of another version ignores that.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

type Command = typeof import('./main');

const BUNDLE = join(__dirname, 'main.bundle.js');
const CODE_CACHE = `${BUNDLE}.cache`;

/** Under ts-node there is no bundle, and the modules are loaded as usual. */
export function loadCommand(): Command {
  if (!existsSync(BUNDLE)) return require('./main') as Command;
  return evaluate(compileBundle(existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined));
}

function compileBundle(cachedData?: Buffer): Script {
  const source = `(function (module, require, __filename) {${readFileSync(BUNDLE, 'latin1')}\n})`;
  return new Script(source, { filename: BUNDLE, cachedData });
}

function evaluate(script: Script): Command {
  const bundle = { exports: {} as Command };
  script.runInThisContext()(bundle, require, BUNDLE);
  return bundle.exports;
}

/** For the build, which does not look at what the game writes. */
export async function saveCodeCache(): Promise<void> {
  const script = compileBundle();
  process.exitCode = await evaluate(script).main(['--headless', '--seconds', '3', '--keys', '0.1:+space']);
  writeFileSync(CODE_CACHE, script.createCachedData());
}
