import type { CallName } from '../abi/syscalls';
import { PUPPET, type Subject } from './subject';
import { forkShares } from './cases/cow';
import { usesHighFrames } from './cases/frames';
import { returnsWithoutKeys } from './cases/read';
import { Puppet } from './puppet';
import { Stage } from './stage';
import type { Project } from './statements';
import { Trial } from './trial';

/** Which statement a kernel was written for. One mistake should not change the answer, so the surest signs come first. */
export function guessProject(subject: Subject): { project: Project; reason: string } {
  const shows = (call: CallName, sign: (first: Puppet, trial: Trial) => boolean): boolean => {
    if (!subject.has(call)) return false;
    const trial = new Trial(subject, subject.boot(PUPPET));
    return trial.mayCrash(() => sign(new Puppet(new Stage(trial)), trial)) === true;
  };
  if (shows('fork', forkShares)) return { project: 2023, reason: 'its fork shares frames' };
  if (shows('read', (first) => !returnsWithoutKeys(first)))
    return { project: 2026, reason: 'its read blocks' };
  if (shows('fork', usesHighFrames)) return { project: 2026, reason: 'it has more than 1,024 frames' };
  return { project: 2023, reason: "it has neither 2026's blocking read nor its 2,048 frames" };
}
