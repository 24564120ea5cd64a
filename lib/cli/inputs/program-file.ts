import { existsSync, realpathSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { UsageError } from '../../abi/usage-error';
import { compileFile } from '../compile';
import { EXAMPLES, GAME, GAME_PATH, shippedElf, shippedSource } from '../shipped-programs';
import { readSmallFile } from './read-file';

const LIMIT_MIB = 64;
const REMEDY = 'pass the file `user` that the ZeOS Makefile links, or a .ts file';

/** A program as the command line names it. */
export interface Program {
  /** What messages call it: a shipped program's name, or a file's path. */
  name: string;
  /** A shipped program's path within games. */
  shipped?: string;
}

export interface ProgramFile extends Program {
  /** What its NVRAM is kept under: a shipped program's name, or a file's real path. */
  identity: string;
  elf: Uint8Array;
}

export const THE_GAME: Program = { name: GAME, shipped: GAME_PATH };

export function theGame(): ProgramFile {
  return readProgram(THE_GAME);
}

export function isTypeScript(path: string): boolean {
  return /\.[cm]?ts$/i.test(path);
}

/** A file of the user's comes before a shipped program of the same name. */
export function findProgram(argument: string): Program {
  const isFolder = existsSync(argument) && statSync(argument).isDirectory();
  const path = isFolder ? join(argument, 'user') : argument;
  if (existsSync(path)) return { name: path };

  const name = argument === 'colors' ? 'colours' : argument;
  if (name === GAME) return THE_GAME;
  if (EXAMPLES.has(name)) return { name, shipped: `examples/${name}` };
  if (isFolder)
    throw new UsageError(`the folder ${argument} has no file \`user\`; run \`make user\` there first`);
  if (/^[\w-]*$/.test(argument)) {
    throw new UsageError(
      `no such file or example: "${argument}"; the examples are ${[...EXAMPLES.keys()].join(', ')}`,
    );
  }
  // Reading it will give the real reason, which may be a folder that we cannot enter.
  return { name: path };
}

/** Its TypeScript file. `purpose` says why an ELF file will not do. */
export function sourceOf({ name, shipped }: Program, purpose: string): string {
  if (shipped !== undefined) return shippedSource(shipped);
  if (isTypeScript(name)) return name;
  throw new UsageError(`${name} is not a .ts file, and ${purpose}`);
}

export function readProgram({ name, shipped }: Program): ProgramFile {
  if (shipped !== undefined) return { name, shipped, identity: name, elf: shippedElf(shipped) };
  const elf = isTypeScript(name)
    ? compileFile(name, { absolutePaths: true })
    : readSmallFile(name, LIMIT_MIB, REMEDY);
  if (/^\.(c|h|s|cc|cpp)$/i.test(extname(name))) {
    throw new UsageError(
      `${name} is source code in C or assembly; run \`make user\`, and pass the ELF file \`user\``,
    );
  }
  return { name, identity: realpathSync(name), elf };
}
