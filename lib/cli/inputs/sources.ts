/* Finds the source files that a program's line tables name. A table may name any file, so only source is read. */
import { realpathSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { ReadSource } from '../../inspector/subject';
import { readSmallFile } from './read-file';

const SOURCE = /\.([chs]|cc|cpp|hpp|[cm]?ts)$/i;
const LIMIT_MIB = 4;
const TAB_WIDTH = 4;

/** A relative path is tried in each folder in turn. So is the bare name, in case the build has been moved. */
export function sourceReader(folders: string[]): ReadSource {
  const known = new Map<string, string[] | undefined>();
  return ({ path }) => {
    if (!known.has(path)) {
      const moved = folders.flatMap((folder) =>
        ['.', 'include'].map((below) => join(folder, below, basename(path))),
      );
      const places = [...folders.map((folder) => resolve(folder, path)), ...moved];
      known.set(
        path,
        places.reduce<string[] | undefined>((lines, place) => lines ?? readLines(place), undefined),
      );
    }
    return known.get(path);
  };
}

function readLines(path: string): string[] | undefined {
  try {
    // Its real name counts, or a link could pass any file off as source.
    if (!SOURCE.test(realpathSync(path))) return undefined;
    return decode(readSmallFile(path, LIMIT_MIB, ''))
      .replace(/\r?\n$/, '')
      .split(/\r\n?|\n/)
      .map(expandTabs);
  } catch {
    return undefined;
  }
}

function decode(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return bytes.toString('latin1');
  }
}

function expandTabs(line: string): string {
  return line
    .split('\t')
    .reduce((done, part) => done + ' '.repeat(TAB_WIDTH - (done.length % TAB_WIDTH)) + part);
}
