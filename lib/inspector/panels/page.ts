/* One page: its frame, everyone else who maps that frame, and its words. */
import { hex } from '../../abi/hex';
import { PAGE_SHIFT, PAGE_SIZE } from '../../abi/memory-map';
import { Color } from '../../abi/screen';
import { frameOf } from '../../machine/paging';
import { BYTES_A_SCROLL } from '../picking-keys';
import type { PageRef } from '../recent-events';
import type { Subject } from '../subject';
import { hexDigits, label, limit, type Line, span, value, wrap } from '../text';
import type { Panel } from './panel';

const MOST_NAMED = 6;
const WORD_WIDTH = 9;
const OFFSET_WIDTH = 3;

interface Shown {
  frame: number;
  what: string;
  /** Whose page it is, unless it is a shared page that was picked by its id. */
  owner?: PageRef;
}

export const pagePanel: Panel = {
  title: ({ pick }) => (pick.pid === undefined ? 'Page (Tab picks)' : 'Page (arrows pick, Esc ends)'),
  rows(width, subject) {
    if (subject.pick.pid !== undefined) return { least: width < 60 ? 6 : 4, most: 12 };
    return subject.target.running ? { least: 0, most: 0 } : { least: width < 60 ? 3 : 2, most: 3 };
  },
  lines(width, rows, subject) {
    const shown = shownPage(subject);
    if (!shown) return wrap('A page that is picked shows its frame, who else maps it, and its words.', width);
    const text = [...wrap(shown.what, width, Color.White), ...wrap(othersOf(shown, subject), width)];
    if (subject.pick.pid === undefined) return text;
    const above = limit(text, rows - 2, () => '...');
    return [...above, ...wordLines(shown.frame, width, rows - above.length, subject)];
  },
};

/** The frame that Memory is to mark, wherever it shows it. */
export function pickedFrame(subject: Subject): number | undefined {
  return subject.pick.pid === undefined ? undefined : shownPage(subject)?.frame;
}

/** Until one is picked, the page of the latest fault. */
function shownPage({ pick, lit, processes, internals, pagesOf }: Subject): Shown | undefined {
  const shared = internals?.sharedPages[pick.sharedId ?? -1];
  if (shared) return { frame: shared.frame, what: `Shared page ${shared.id} is frame ${shared.frame}.` };
  const { pid, page } = pick.pid === undefined ? (lit.at(-1) ?? pick) : pick;
  const process = processes.find((it) => it.pid === pid);
  const found = process && pagesOf(process).find((it) => it.page === page);
  if (!found) return undefined;
  const { frame, region, kind } = found;
  const rights = kind === 'COW' ? 'copy-on-write' : kind === 'code' ? 'read-only' : 'writable';
  const what = `PID ${pid}'s ${region} page ${hex(found.page << PAGE_SHIFT)} is frame ${frame}, ${rights}.`;
  return { frame, what, owner: { pid: process.pid, page: found.page } };
}

function othersOf({ frame, owner }: Shown, { processes }: Subject): string {
  const others: string[] = [];
  for (const { pid, space } of processes) {
    space.forEachPage((page, entry) => {
      const isOwn = pid === owner?.pid && page === owner.page;
      if (frameOf(entry) === frame && !isOwn) others.push(`PID ${pid} at ${hex(page << PAGE_SHIFT)}`);
    });
  }
  if (others.length === 0) return `Nobody ${owner ? 'else ' : ''}maps that frame.`;
  const more = others.length > MOST_NAMED ? `, and ${others.length - MOST_NAMED} more` : '';
  return `${owner ? 'Also mapped' : 'Mapped'} by ${others.slice(0, MOST_NAMED).join(', ')}${more}.`;
}

function wordLines(frame: number, width: number, rows: number, { target, pick }: Subject): Line[] {
  const perRow = [8, 4].find((count) => OFFSET_WIDTH + count * WORD_WIDTH <= width) ?? 2;
  const lines: Line[] = [];
  for (
    let offset = pick.scroll * BYTES_A_SCROLL;
    offset < PAGE_SIZE && lines.length < rows;
    offset += 4 * perRow
  ) {
    const words = Array.from({ length: perRow }, (_, i) =>
      target.machine.memory.readWord(frame * PAGE_SIZE + offset + 4 * i),
    );
    lines.push([
      span(hexDigits(offset, OFFSET_WIDTH), Color.Cyan),
      ...words.map((word) => (word === 0 ? label : value)(` ${hexDigits(word, 8)}`)),
    ]);
  }
  return lines;
}
