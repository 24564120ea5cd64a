import { BootedKernel } from '../../course/boot/booted-kernel';
import { readKernelFolder } from '../inputs/kernel-folder';
import { launch } from '../launch';
import { checkOptions, type RunOptions } from '../options';
import { argumentRegistersOf } from '../their-kernel';

export function boot(path: string, options: RunOptions): Promise<number> {
  checkOptions(options, 'their kernel');
  const kernel = readKernelFolder(path);
  const { hz, mips } = options;
  const target = new BootedKernel({ ...kernel, hz, mips, argumentRegisters: argumentRegistersOf(kernel) });
  return launch({ ...kernel, target, isTheirs: true, closingNotes: () => target.closingNotes() }, options);
}
