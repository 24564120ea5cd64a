import { BootedKernel } from '../../course/boot/booted-kernel';
import { readKernelFolder } from '../inputs/kernel-folder';
import { launch } from '../launch';
import { tellWithDetails } from '../messages';
import { checkOptions, type RunOptions } from '../options';

export async function boot(path: string, options: RunOptions): Promise<number> {
  checkOptions(options, 'their kernel');
  const kernel = readKernelFolder(path);
  const target = new BootedKernel({ ...kernel, hz: options.hz, mips: options.mips });
  const status = await launch({ ...kernel, target, isTheirs: true }, options);
  for (const note of target.closingNotes()) tellWithDetails('note', note);
  return status;
}
