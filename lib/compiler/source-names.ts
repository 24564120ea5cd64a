import { dirname, join, relative, sep } from 'node:path';
import { canonicalPath } from './frontend/host';
import type { SourceNames } from './ir/source';

const PACKAGE = canonicalPath(dirname(require.resolve('zeos-galaxian/package.json')));
const SHIPPED = ['games', 'lib'].map((folder) => `${canonicalPath(join(PACKAGE, folder))}/`);

const isShipped = (file: string): boolean => SHIPPED.some((folder) => file.startsWith(folder));
const pathFrom = (folder: string, file: string): string => relative(folder, file).replaceAll(sep, '/');

/** The package's own files are named from its root, and any other from the folder of the program's entry file. */
export function sourceNames(path: string, absolute: boolean): SourceNames {
  const entry = canonicalPath(path);
  const home = (file: string): string => (isShipped(file) ? PACKAGE : dirname(entry));
  return {
    folder: absolute ? home(entry) : '.',
    nameOf: (file) => (absolute && home(file) !== home(entry) ? file : pathFrom(home(file), file)),
  };
}
