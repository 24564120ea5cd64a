import { chooseNumbering } from '../inputs/numbering';
import { findProgram, readProgram } from '../inputs/program-file';
import { launch } from '../launch';
import { checkOptions, type RunOptions } from '../options';
import { onOurKernel } from '../our-kernel';
import { onTheirKernel } from '../their-kernel';

export function run(argument: string, options: RunOptions): Promise<number> {
  if (options.kernel !== undefined)
    return launch(onTheirKernel(findProgram(argument), options.kernel, options), options);
  checkOptions(options, 'our kernel');
  const program = readProgram(findProgram(argument));
  const { inputs, notes, ...conventions } = chooseNumbering(program, options);
  const run = onOurKernel(program, options, conventions);
  return launch({ ...run, inputs: [...run.inputs, ...inputs], notes }, options);
}
