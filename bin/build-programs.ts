/* The last step of `npm run build`: compiles the shipped programs, so that playing never loads the compiler. */
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compile } from '../lib';
import { BUILT, EXAMPLES, GAME_PATH, SOURCES } from '../lib/cli/shipped-programs';
import { MILESTONES } from '../lib/check/milestones';

const examples = [...EXAMPLES.keys()].map((name) => `examples/${name}`);
const milestones = MILESTONES.map(({ program }) => program);

for (const path of new Set([...examples, GAME_PATH, ...milestones])) {
  const target = join(BUILT, `${path}.elf`);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, compile(join(SOURCES, `${path}.ts`)));
}
chmodSync(join(BUILT, '../bin/zeos-galaxian.js'), 0o755);
