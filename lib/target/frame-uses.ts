/* What each frame is used for. No kernel keeps such a list: this walks the same tables as the MMU. */
import { frameOf } from '../machine/paging';
import type { PageKind, Target } from './target';

export type Kind = PageKind | 'tables';

export interface Use {
  kind: Kind;
  /** The one process that has the frame, if it is just one. */
  owner?: number;
}

/** By frame. A frame that no process has is missing. */
export function surveyFrames(target: Target): Map<number, Use> {
  const shared = target.internals()?.sharedPages ?? [];
  const uses = new Map<number, Use>(shared.map(({ frame }) => [frame, { kind: 'shared' }]));
  for (const { pid, space } of target.listProcesses()) {
    const use = (frame: number, kind: Kind): unknown =>
      uses.set(frame, { kind, owner: uses.has(frame) ? undefined : pid });
    for (const frame of [space.directory, ...space.tables().map((table) => table.frame)])
      use(frame, 'tables');
    space.forEachPage((page, entry) => {
      const kind = target.kindOfPage(page, entry);
      if (kind) use(frameOf(entry), kind);
    });
  }
  return uses;
}
