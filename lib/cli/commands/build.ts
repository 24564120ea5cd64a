import { isatty } from 'node:tty';
import { UsageError } from '../../abi/usage-error';
import { FLOPPY_SIZE } from '../../course/boot/image';
import { compileFile } from '../compile';
import { ExitStatus } from '../errors';
import { findProgram, isTypeScript, sourceOf } from '../inputs/program-file';
import { isSameFile } from '../inputs/read-file';
import { tell } from '../messages';
import { Output, refuseOverwriting, STDOUT_PATH } from '../output';
import { studyKernel, transplant } from '../their-kernel';

const [EXECUTABLE, PLAIN] = [0o777, 0o666];

export interface BuildOptions {
  output: string;
  kernel?: string;
}

export function build(program: string, { output: path, kernel }: BuildOptions): ExitStatus {
  const source = sourceOf(findProgram(program), 'build compiles only TypeScript');
  const what = kernel === undefined ? 'an ELF file' : 'a floppy image';
  if (isTypeScript(path) || isSameFile(source, path)) {
    throw new UsageError(`-o ${path} would put ${what} in the place of source code; choose another name`);
  }
  if (path === STDOUT_PATH && isatty(1)) throw new UsageError(`-o - would write ${what} to the terminal`);
  const bytes = kernel === undefined ? compileFile(source) : buildFloppy(source, kernel, path);
  const output = new Output(path, kernel === undefined ? EXECUTABLE : PLAIN);
  output.writeBytes(bytes);
  output.close();
  return ExitStatus.Success;
}

function buildFloppy(source: string, folder: string, path: string): Uint8Array {
  const kernel = studyKernel(folder);
  refuseOverwriting('-o', path, kernel.inputs);
  const floppy = new Uint8Array(FLOPPY_SIZE);
  floppy.set(transplant(kernel, source).image);
  for (const note of kernel.notes) tell('note', note);
  for (const warning of kernel.warnings) tell('warning', warning);
  return floppy;
}
