/* The last step of `npm run build`: compiles the shipped programs, so that playing never loads the compiler. */
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compile } from '../lib';
import { BUILT, SHIPPED_PATHS, SOURCES } from '../lib/cli/shipped-programs';

for (const path of SHIPPED_PATHS) {
  const target = join(BUILT, `${path}.elf`);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, compile(join(SOURCES, `${path}.ts`)));
}
chmodSync(join(BUILT, '../bin/zeos-galaxian.js'), 0o755);
