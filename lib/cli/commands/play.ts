import { THE_GAME, theGame } from '../inputs/program-file';
import { launch } from '../launch';
import { checkOptions, type RunOptions } from '../options';
import { onOurKernel } from '../our-kernel';

export function play(options: RunOptions): Promise<number> {
  if (options.kernel !== undefined) {
    // Loaded late, so that the usual game does not wait for it.
    const { onTheirKernel } = require('../their-kernel') as typeof import('../their-kernel');
    return launch(onTheirKernel(THE_GAME, options.kernel, options), options);
  }
  checkOptions(options, 'our game');
  return launch(onOurKernel(theGame(), options), options);
}
