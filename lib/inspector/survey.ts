/* What each frame is used for. The kernel keeps no such list: this walks the same tables as the MMU. */
import type { Kernel } from '../kernel/kernel';
import { COPY_ON_WRITE, SHARED } from '../kernel/mm/page-flags';
import { frameOf, WRITABLE } from '../machine/paging';

export type Kind = 'private' | 'COW' | 'shared' | 'code' | 'tables';

export interface Use {
  kind: Kind;
  /** The one process that has the frame, if it is just one. */
  owner?: number;
}

/** By frame. A free frame is missing. */
export function surveyFrames({ processes, sharedPages, frames }: Kernel): Map<number, Use> {
  const uses = new Map<number, Use>(sharedPages.pages.map(({ frame }) => [frame, { kind: 'shared' }]));
  for (const { pid, space } of processes.all()) {
    for (const frame of [space.directory, ...space.tables().map((table) => table.frame)]) {
      uses.set(frame, { kind: 'tables', owner: pid });
    }
    space.forEachPage((_page, entry) => {
      const frame = frameOf(entry);
      if (!uses.has(frame))
        uses.set(frame, { kind: kindOf(entry), owner: frames.users(frame) > 1 ? undefined : pid });
    });
  }
  return uses;
}

function kindOf(entry: number): Kind {
  if (entry & SHARED) return 'shared';
  if (entry & COPY_ON_WRITE) return 'COW';
  return entry & WRITABLE ? 'private' : 'code';
}
