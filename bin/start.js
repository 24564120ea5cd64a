#!/usr/bin/env node
/* What `npm start` and `npx` run. It is JavaScript, so that it can speak where npm has skipped the build. */
/* eslint-disable @typescript-eslint/no-require-imports */
const { existsSync } = require('fs');
const { join } = require('path');

const command = join(__dirname, '../dist/bin/zeos-galaxian.js');

if (!existsSync(command)) {
  console.error(
    'error: zeos-galaxian is not built; run "npm ci && npm run build" in its clone, and pack it again if you installed it',
  );
  process.exit(2);
}
require(command);
