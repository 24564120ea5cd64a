import { OUR_PLATFORM, type Platform } from '../abi/platform';
import { debugSections } from './backend/dwarf';
import { writeElf } from './backend/elf';
import { Misfit } from './backend/layout';
import { link } from './backend/link';
import { CompileError } from './compile-error';
import { loadProgram } from './frontend/load';
import { lowerProgram } from './lowering/program';
import { displayName } from './refuse';
import { sourceNames } from './source-names';

interface CompileOptions {
  /** Stands in for the text of the file at `path`, which then need not exist. */
  readonly source?: string;
  /** The kernel that it is for, if not ours. */
  readonly platform?: Platform;
  /** Records where the sources are on this computer, so that a debugger finds them unaided. */
  readonly absolutePaths?: boolean;
}

/** Compiles the program whose `main` is in the file at `path` to an i386 ELF file. Throws `CompileError`. */
export function compile(path: string, options: CompileOptions = {}): Uint8Array {
  const { source, platform = OUR_PLATFORM, absolutePaths = false } = options;
  try {
    const program = lowerProgram(loadProgram(path, source), platform);
    const linked = link(program.entry, platform);
    return writeElf(linked.sections, debugSections(program, linked, sourceNames(path, absolutePaths)));
  } catch (error) {
    if (error instanceof Misfit) throw new CompileError(`${displayName(path)} ${error.message}`);
    // Every stage, tsc included, recurses over the program.
    if (!String(error).includes('Maximum call stack size exceeded')) throw error;
    const message = 'the program is nested too deeply; split its longest expression or type';
    throw new CompileError(`${displayName(path)}: ${message}`, { cause: error });
  }
}
