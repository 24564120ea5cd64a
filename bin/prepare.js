/* eslint-disable @typescript-eslint/no-require-imports */
/* npm runs this to build the package: after `npm ci`, before `npm pack`, and for an install from git. */
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');

// npm 10 also runs it for each `npx` in a clone.
if (process.env.npm_command === 'exec' && existsSync('dist/programs')) process.exit(0);

if (!existsSync('node_modules/esbuild')) {
  console.error(
    'error: the tools that build zeos-galaxian are not installed; run "npm ci --include=dev" first',
  );
  process.exit(2);
}
process.exit(spawnSync('npm run build', { shell: true, stdio: 'inherit' }).status ?? 1);
