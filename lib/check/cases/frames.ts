/* The 2026 statement's memory. Frames are seen to be handed out by forking until the first 1,024 are used up. */
import { hex } from '../../abi/hex';
import { PAGE_SIZE } from '../../abi/memory-map';
import { MAX_PUPPETS, SCRATCH_PAGES } from '../../abi/orders';
import type { Milestone } from '../case';
import type { Puppet } from '../puppet';
import type { Trial } from '../trial';
import { demandBegun } from './steps';

const OLD_FRAMES = 1024;
const NEW_FRAMES = 2048;
/** More than one process takes, with its tables and its stack. */
const FRAMES_A_PROCESS = 32;
const FORKS_AT_ONCE = 7;
/** A PC has the VGA's memory at these frames. Our machine has RAM there, so only the page tables show the mistake. */
const [FIRST_VIDEO_FRAME, LAST_VIDEO_FRAME] = [0xa0, 0xbf];

function scratchPages(process: Puppet): number[] {
  return Array.from({ length: SCRATCH_PAGES }, (_, index) => process.page(index));
}

function highestFrame(processes: Puppet[]): number {
  return Math.max(
    ...processes.flatMap((process) => scratchPages(process).map((page) => process.frameAt(page) ?? 0)),
  );
}

/** Stops short of the last frames: what `fork` does without any is not this milestone's matter. */
function fillMemory(parent: Puppet, trial: Trial): Puppet[] {
  const family = [parent];
  for (const page of scratchPages(parent)) parent.store(page + PAGE_SIZE / 2, 11);
  const seemsFull = (): boolean =>
    family.length * 20 > OLD_FRAMES && highestFrame(family) > NEW_FRAMES - FORKS_AT_ONCE * FRAMES_A_PROCESS;
  for (let isFull = false; !isFull && !seemsFull() && family.length + FORKS_AT_ONCE < MAX_PUPPETS;) {
    const first = family.length;
    while (!isFull && family.length < first + FORKS_AT_ONCE) {
      trial.within(`child ${family.length}`);
      const child = parent.tryFork(`child ${family.length}`);
      if (child) family.push(child);
      else isFull = true;
    }
    for (const child of family.slice(first)) {
      for (const page of scratchPages(child)) {
        child.sees(page + PAGE_SIZE / 2, 11, `as its parent had at ${hex(page + PAGE_SIZE / 2)}`);
        child.store(page, child.pid);
        const frame = child.frameAt(page) ?? 0;
        trial.advise(
          frame < FIRST_VIDEO_FRAME || frame > LAST_VIDEO_FRAME,
          "Frames from 0xA0 to 0xBF are handed out. In Bochs and QEMU they are the VGA's, and no RAM.",
        );
      }
    }
  }
  return family;
}

/** `fork` ran out of something else first, so the frames cannot be seen. */
function judgeByTable(trial: Trial, processes: number): void {
  const size = trial.subject.frameTableSize;
  const hasRoom = size === undefined || size >= NEW_FRAMES;
  demandBegun(trial, hasRoom, `a table of ${NEW_FRAMES} frames`, `phys_mem has room for ${size}`);
  trial.advise(
    false,
    `fork stops at ${processes} processes, so no frame from ${OLD_FRAMES} up was seen in use.`,
  );
}

/** Whether any frame from 1,024 up is handed out. */
export function usesHighFrames(parent: Puppet, trial: Trial): boolean {
  return highestFrame(fillMemory(parent, trial)) >= OLD_FRAMES;
}

export const FRAMES: Milestone = {
  title: '2,048 frames of memory',
  points: 2,
  calls: ['fork'],
  cases: [
    {
      name: 'frames',
      rule: 'The kernel hands out 2,048 frames, and those from 1,024 up work like the others.',
      calls: ['fork'],
      restsOn: ['fork-apart'],
      run(parent, trial) {
        const summary =
          'the parent forks until memory is nearly full, and each child reads and writes its pages';
        const family = trial.inShort(summary, () => fillMemory(parent, trial));
        for (const child of family.slice(1))
          for (const page of scratchPages(child))
            if (child.space.readWord(page) !== child.pid) child.sees(page, child.pid, 'which it wrote there');
        const highest = highestFrame(family);
        if (highest < OLD_FRAMES - 2 * FRAMES_A_PROCESS) return judgeByTable(trial, family.length);
        const happened = `fork gave an error with ${family.length} processes, and the highest frame seen was ${highest}`;
        demandBegun(trial, highest >= OLD_FRAMES, `frames from ${OLD_FRAMES} up to be handed out`, happened);
      },
    },
  ],
};
