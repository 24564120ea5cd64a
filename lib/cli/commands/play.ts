import { UsageError } from '../../abi/usage-error';
import { theGame } from '../inputs/program-file';
import { launch } from '../launch';
import { RUN_ONLY, type RunOptions } from '../options';

export function play(options: RunOptions): Promise<number> {
  for (const [name, flag] of Object.entries(RUN_ONLY)) {
    if (name in options)
      throw new UsageError(`${flag} is an option of run only: the game counts on its default`);
  }
  return launch(theGame(), options);
}
