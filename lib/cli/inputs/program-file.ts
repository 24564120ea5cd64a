import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { UsageError } from '../../abi/usage-error';
import { compile } from '../..';
import { shippedElf, EXAMPLES, GAME, GAME_PATH } from '../shipped-programs';
import { CALL_TABLE_NAME } from '../../course/call-table';
import { readSmallFile } from './read-file';

const LIMIT_MIB = 64;
const REMEDY = 'pass the file `user` that the ZeOS Makefile links, or a .ts file';

export interface ProgramFile {
  /** What messages call it. */
  name: string;
  /** What its NVRAM is kept under: a shipped program's name, or a file's real path. */
  identity: string;
  elf: Uint8Array;
  /** Set for an ELF file of the user's: where its own call numbers would be. */
  tableBeside?: string;
}

export function theGame(): ProgramFile {
  return { name: GAME, identity: GAME, elf: shippedElf(GAME_PATH) };
}

export function isTypeScript(path: string): boolean {
  return /\.[cm]?ts$/i.test(path);
}

/** What `run PROGRAM` names. A file of the user's comes before a shipped program of the same name. */
export function findProgram(argument: string): ProgramFile {
  const isFolder = existsSync(argument) && statSync(argument).isDirectory();
  const path = isFolder ? join(argument, 'user') : argument;
  if (existsSync(path)) return readProgramFile(path);

  const name = argument === 'colors' ? 'colours' : argument;
  if (name === GAME) return theGame();
  if (EXAMPLES.has(name)) return { name, identity: name, elf: shippedElf(`examples/${name}`) };
  if (isFolder)
    throw new UsageError(`the folder ${argument} has no file \`user\`; run \`make user\` there first`);
  if (/^[\w-]*$/.test(argument)) {
    throw new UsageError(
      `no such file or example: "${argument}"; the examples are ${[...EXAMPLES.keys()].join(', ')}`,
    );
  }
  // Reading it gives the real reason, which may be a folder that we cannot enter.
  return readProgramFile(path);
}

function readProgramFile(path: string): ProgramFile {
  if (isTypeScript(path)) return { name: path, elf: compile(path), identity: realpathSync(path) };
  const elf = readSmallFile(path, LIMIT_MIB, REMEDY);
  if (/^\.(c|h|s|cc|cpp)$/i.test(extname(path))) {
    throw new UsageError(
      `${path} is source code in C or assembly; run \`make user\`, and pass the ELF file \`user\``,
    );
  }
  return { name: path, identity: realpathSync(path), elf, tableBeside: join(dirname(path), CALL_TABLE_NAME) };
}
