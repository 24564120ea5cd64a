import { readFileSync, statSync } from 'node:fs';
import { UsageError } from '../../abi/usage-error';
import { withFile } from '../errors';

const MEBIBYTE = 1 << 20;

/** Refuses a file that is too large, or that might never end, before reading any of it. */
export function readSmallFile(path: string, limitMiB: number, remedy: string): Buffer {
  const stats = withFile('read', path, () => statSync(path));
  if (!stats.isFile()) {
    throw new UsageError(`${path} is ${stats.isDirectory() ? 'a folder' : 'not a regular file'}; ${remedy}`);
  }
  if (stats.size > limitMiB * MEBIBYTE) {
    throw new UsageError(
      `${path} is too large: ${stats.size} bytes, and the limit is ${limitMiB} MiB; ${remedy}`,
    );
  }
  return withFile('read', path, () => readFileSync(path));
}

/** Whether two paths lead to one regular file, by whatever links. */
export function isSameFile(a: string, b: string): boolean {
  try {
    const [first, second] = [statSync(a), statSync(b)];
    return first.isFile() && first.dev === second.dev && first.ino === second.ino;
  } catch {
    return false;
  }
}
