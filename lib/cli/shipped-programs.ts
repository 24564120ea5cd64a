import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PUPPET } from '../check/subject';
import { compileFile } from './compile';

export const GAME = 'galaxian';

/** The examples in games/examples, and what each one teaches. */
export const EXAMPLES = new Map([
  ['hello', 'write, and a PID'],
  ['colours', 'gotoxy and set_color'],
  ['keys', 'a read that never blocks'],
  ['fork', 'fork, and a page that is copied on write'],
  ['shm', 'two processes that meet in a shared page'],
  ['crash', 'a page fault that kills one process alone'],
  ['race', 'two processes that lose updates to a shared counter'],
  ['lock', 'the same counter behind a lock made with Atomics'],
  ['overrun', 'a bug to find by going backwards, as the tour does'],
]);

/** Under ts-node and jest there is no build to take programs from. */
const FROM_SOURCE = __filename.endsWith('.ts');
export const PACKAGE_ROOT = dirname(require.resolve('zeos-galaxian/package.json'));

export const SOURCES = join(PACKAGE_ROOT, 'games');
export const BUILT = join(PACKAGE_ROOT, 'dist/programs');

/** Each shipped program is known by its source's path within games, without the extension. */
export const GAME_PATH = 'galaxian/main';

/** Every program that the build compiles, so that running one never loads the compiler. */
export const SHIPPED_PATHS = new Set([
  GAME_PATH,
  ...[...EXAMPLES.keys()].map((name) => `examples/${name}`),
  PUPPET,
]);

export function shippedSource(path: string): string {
  return join(SOURCES, `${path}.ts`);
}

export function shippedElf(path: string): Uint8Array {
  return FROM_SOURCE ? compileFile(shippedSource(path)) : readFileSync(join(BUILT, `${path}.elf`));
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as { version: string })
    .version;
}
