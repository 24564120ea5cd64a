import { theGame } from '../inputs/program-file';
import { launch } from '../launch';
import { checkOptions, type RunOptions } from '../options';
import { onOurKernel } from '../our-kernel';

export function play(options: RunOptions): Promise<number> {
  checkOptions(options, 'our game');
  return launch(onOurKernel(theGame(), options), options);
}
