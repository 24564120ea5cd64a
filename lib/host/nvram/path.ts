import { homedir, userInfo } from 'node:os';
import { basename, isAbsolute, join } from 'node:path';

const LONGEST_NAME = 64;

/** Where a program's NVRAM is kept. `program` is a shipped program's name, or the real path of a user's file. */
export function nvramPath(
  program: string,
  env: NodeJS.ProcessEnv,
  platform = process.platform,
): string | undefined {
  const folder = stateFolder(env, platform);
  return folder && join(folder, 'zeos-galaxian', `${fileName(program)}.json`);
}

function stateFolder(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): string | undefined {
  // The XDG specification says to ignore a relative path.
  if (env.XDG_STATE_HOME && isAbsolute(env.XDG_STATE_HOME)) return env.XDG_STATE_HOME;
  if (platform === 'win32' && env.LOCALAPPDATA) return env.LOCALAPPDATA;
  const home = env.HOME || accountHome();
  if (!home) return undefined;
  if (platform === 'win32') return join(home, 'AppData', 'Local');
  if (platform === 'darwin') return join(home, 'Library', 'Application Support');
  return join(home, '.local', 'state');
}

/** A container often runs as a user whom it has no account for. */
function accountHome(): string | undefined {
  try {
    return homedir() || userInfo().homedir;
  } catch {
    return undefined;
  }
}

/** Every student's program is called `user`, so a file is told from its namesakes by a hash of its path. */
function fileName(program: string): string {
  if (/^[\w-]+$/.test(program)) return program;
  const name = basename(program).replace(/[^\w-]/g, '_');
  return `${name.slice(0, LONGEST_NAME)}-${fnv1a(program).toString(16).padStart(16, '0')}`;
}

/** Loading node:crypto for this would slow every start. */
function fnv1a(text: string): bigint {
  const mix = (hash: bigint, byte: number): bigint =>
    BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return Buffer.from(text).reduce(mix, 0xcbf29ce484222325n);
}
