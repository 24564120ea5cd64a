/* Boots a program on our kernel. */
import { UsageError } from '../abi/usage-error';
import { LoadError } from '../elf/load-error';
import { openNvramFile } from '../host/nvram/file';
import { bootKernel, type BootOptions } from '../kernel/boot';
import type { ProgramFile } from './inputs/program-file';
import type { Run } from './prepared-run';
import type { RunOptions } from './options';
import { GAME } from './shipped-programs';

export function onOurKernel(program: ProgramFile, options: RunOptions, conventions: BootOptions = {}): Run {
  const nvram = options.headless ? undefined : openNvramFile(program.identity);
  try {
    const target = bootKernel(program.elf, {
      ...options,
      argumentRegisters: options.argRegisters,
      ...conventions,
      nvram,
    });
    return { target, program, nvram, inputs: [program.name], isGame: program.identity === GAME };
  } catch (error) {
    if (error instanceof LoadError) throw new UsageError(`${program.name} ${error.message}`);
    throw error instanceof RangeError ? new UsageError(`--${error.message}`) : error;
  }
}
