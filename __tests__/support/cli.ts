import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const ROOT = join(__dirname, '../..');
export const BIN = join(ROOT, 'dist/bin/zeos-galaxian.js');

/** A folder that lasts as long as the test file, with a way to put files in it and to run the built command there. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'zeos test '));
  afterAll(() => rmSync(path, { recursive: true, force: true }));
  return {
    path,
    put(name, content) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      writeFileSync(join(path, name), content);
      return name;
    },
    run(...args) {
      const env = { ...process.env, NO_COLOR: '1', XDG_STATE_HOME: join(path, 'state') };
      // Node takes longer to read certificates than to start, and nothing here uses the network.
      delete env.NODE_EXTRA_CA_CERTS;
      const options = { cwd: path, env, encoding: 'utf8', maxBuffer: 1 << 28, timeout: 55_000 };
      const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
      return { status, stdout, stderr };
    },
  };
}
