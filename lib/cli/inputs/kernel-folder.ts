/* Finds and reads a student's build. Nothing is ever written there. */
import { type Dirent, existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../../abi/usage-error';
import { checkEntry, type Image, isMadeFrom, parseImage } from '../../course/boot/image';
import { parseElf } from '../../elf/elf-file';
import { LoadError } from '../../elf/load-error';
import { withFile } from '../errors';
import { readSmallFile } from './read-file';

const IMAGE_NAME = 'zeos.bin';
const LIMIT_MIB = 64;
const REMEDY = `pass the \`${IMAGE_NAME}\` that the ZeOS Makefile builds, or its folder`;
/** Lower-case `.s` is what the Makefile makes of `.S`. */
const SOURCE = /\.([chS]|lds)$/;
/** A checkout or a copy writes a build and its sources within moments, in any order. */
const SAME_TIME_MS = 2000;
const SEARCH = { depth: 4, folders: 2000, named: 6 };

export interface KernelFolder {
  /** The image's path, which is what messages call it. */
  name: string;
  folder: string;
  image: Uint8Array;
  /** Each is there only if the image was made from it. */
  system?: Uint8Array;
  user?: Uint8Array;
  /** The paths of the three, which no output may replace. */
  inputs: string[];
  notes: string[];
  warnings: string[];
}

/** `path` is an image or its folder. Throws a UsageError of one line. */
export function readKernelFolder(path: string): KernelFolder {
  const isFolder = withFile('read', path, () => statSync(path)).isDirectory();
  const name = isFolder ? join(path, IMAGE_NAME) : path;
  if (isFolder && !existsSync(name)) throw new UsageError(explainNoImage(path));
  const image = readSmallFile(name, LIMIT_MIB, REMEDY);
  const folder = dirname(name);
  const kernel: KernelFolder = { name, folder, image, inputs: [name], notes: [], warnings: [] };
  let parts;
  try {
    parts = parseImage(image);
  } catch (error) {
    throw error instanceof LoadError ? new UsageError(`${name} ${error.message}`) : error;
  }
  for (const part of ['system', 'user'] as const) readNames(kernel, parts, part);
  const newer = newerSource(folder, statSync(name).mtimeMs);
  if (newer && (kernel.system || name.endsWith(IMAGE_NAME))) {
    kernel.warnings.push(`${newer} is newer than ${name}; run make`);
  }
  return kernel;
}

/** Wrong names would be worse than none. */
function readNames(kernel: KernelFolder, image: Image, part: 'system' | 'user'): void {
  const path = join(kernel.folder, part);
  const loss = `so the ${part === 'user' ? 'program' : 'kernel'}'s functions and lines have no names`;
  if (!existsSync(path))
    return void kernel.notes.push(`there is no \`${part}\` beside ${kernel.name}, ${loss}`);
  kernel.inputs.push(path);
  try {
    const file = readSmallFile(path, LIMIT_MIB, loss);
    const elf = parseElf(file);
    if (!isMadeFrom(image, part, elf))
      return void kernel.warnings.push(`${kernel.name} was not made from ${path}, ${loss}; run make`);
    kernel[part] = file;
    if (part === 'system') kernel.warnings.push(...checkEntry(elf));
  } catch (error) {
    if (!(error instanceof LoadError || error instanceof UsageError)) throw error;
    kernel.warnings.push(`${path} cannot be read as an ELF file for the i386, ${loss}`);
  }
}

/** The newest source in the folder or its `include`, if it was changed after `time`. */
function newerSource(folder: string, time: number): string | undefined {
  const sources = [folder, join(folder, 'include')].flatMap((place) =>
    entriesOf(place)
      .filter((entry) => entry.isFile() && SOURCE.test(entry.name))
      .map(({ name }) => join(place, name))
      .map((path) => ({ path, changed: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 })),
  );
  return sources
    .filter(({ changed }) => changed > time + SAME_TIME_MS)
    .sort((a, b) => b.changed - a.changed)[0]?.path;
}

function explainNoImage(path: string): string {
  const folders = foldersFrom(path);
  const holding = (file: string): string[] => folders.filter((folder) => existsSync(join(folder, file)));
  const list = (names: string[]): string =>
    names.slice(0, SEARCH.named).join(', ') +
    (names.length > SEARCH.named ? ` and ${names.length - SEARCH.named} more` : '');
  const [built, unbuilt] = [holding(IMAGE_NAME), holding('bootsect.S')];
  const lack = `the folder ${path} has no ${IMAGE_NAME}`;
  if (unbuilt[0] === path) return `${lack}; run make there first`;
  if (built.length > 0) return `${lack}; there is a build in ${list(built)}`;
  return unbuilt.length > 0
    ? `${lack}; run make in ${list(unbuilt)}, and pass that folder`
    : `${lack}; ${REMEDY}`;
}

/** Nearest first. Links are not followed. */
function foldersFrom(root: string): string[] {
  const folders = [{ path: root, depth: 0 }];
  for (const { path, depth } of folders) {
    if (depth === SEARCH.depth || folders.length > SEARCH.folders) break;
    for (const entry of entriesOf(path)) {
      const isWorthALook = entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name);
      if (isWorthALook) folders.push({ path: join(path, entry.name), depth: depth + 1 });
    }
  }
  return folders.map(({ path }) => path);
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
