import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { CompileError } from '../compile-error';
import { displayName } from '../refuse';

const LARGEST_SOURCE = 4 * 1024 * 1024;

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'permission denied',
};

/** The text of a source file, however its editor saved it. */
export function readSource(path: string): string {
  const text = decode(readBytes(path));
  return text.includes('\0') ? refuseFile(path, 'this is not a text file; pass a .ts file') : text;
}

function refuseFile(path: string, message: string): never {
  throw new CompileError(`${displayName(path)}: ${message}`);
}

function readBytes(path: string): Buffer {
  let problem: string;
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size <= LARGEST_SOURCE) return readFileSync(path);
    if (stats.isFile()) problem = `a source file may have at most ${LARGEST_SOURCE >> 20} MiB`;
    else problem = `this is ${stats.isDirectory() ? 'a folder' : 'not a regular file'}; pass a .ts file`;
  } catch (error) {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    problem = FILE_ERRORS[code] ?? `cannot be read (${code})`;
  }
  return refuseFile(path, problem);
}

function decode(bytes: Buffer): string {
  // Unless it streams, Node 20 decodes Windows-1252 as if it were Latin-1.
  return new TextDecoder(encodingOf(bytes)).decode(bytes, { stream: true });
}

/** A program starts with an ASCII character, so UTF-16 shows even without a byte-order mark. */
function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}
