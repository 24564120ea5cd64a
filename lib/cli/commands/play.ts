import { THE_GAME, theGame } from '../inputs/program-file';
import { launch } from '../launch';
import { checkOptions, type RunOptions } from '../options';
import { onOurKernel } from '../our-kernel';
import { onTheirKernel } from '../their-kernel';

export function play(options: RunOptions): Promise<number> {
  if (options.kernel !== undefined) return launch(onTheirKernel(THE_GAME, options.kernel, options), options);
  checkOptions(options, 'our game');
  return launch(onOurKernel(theGame(), options), options);
}
