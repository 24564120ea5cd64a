#!/usr/bin/env node
const OLDEST_NODE = 20;

if (parseInt(process.versions.node) < OLDEST_NODE) {
  console.error(`error: zeos-galaxian needs Node ${OLDEST_NODE} or later, and this is ${process.version}`);
  process.exit(2);
}

// The build joins the modules into a single file, because loading them one by one makes a start a third longer.
const MAIN = __filename.endsWith('.ts') ? '../lib/cli/main' : '../lib/cli/main.single-file';
// eslint-disable-next-line @typescript-eslint/no-require-imports -- an older Node might not even parse it
const { main } = require(MAIN) as typeof import('../lib/cli/main');
void main(process.argv.slice(2)).then((status) => process.exit(status));
