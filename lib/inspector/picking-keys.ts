/* The keys that choose what to look at in a pause. */
import { characterForKey, type Keystroke } from '../abi/keymap';
import { PAGE_SIZE } from '../abi/memory-map';
import { Scancode } from '../abi/scancodes';
import type { Subject } from './subject';

export const BYTES_A_SCROLL = 32;

/** Gives false if the key is the machine's. Until Tab is pressed, all are. */
export function pickBy({ key, shift }: Keystroke, subject: Subject): boolean {
  const { pick, frames, frame } = subject;
  if (key === Scancode.Tab) pickNextProcess(subject);
  else if (pick.pid === undefined) return false;
  else if (key === Scancode.Escape || key === Scancode.Enter) pick.clear();
  else if (key === Scancode.Left || key === Scancode.Right)
    turnPage(subject, key === Scancode.Right ? 1 : -1, shift);
  else if (key === Scancode.Up || key === Scancode.Down) {
    const rows = (key === Scancode.Down ? 1 : -1) * (shift ? 16 : 1);
    pick.scroll = clamp(pick.scroll + rows, PAGE_SIZE / BYTES_A_SCROLL);
  } else if ((key === Scancode.U || key === Scancode.D) && frame) {
    pick.depth = clamp(frames.indexOf(frame) + (key === Scancode.U ? 1 : -1), frames.length);
  } else {
    const digit = Number.parseInt(String.fromCharCode(characterForKey(key, shift)));
    if (digit >= 0 && subject.internals) Object.assign(pick, { sharedId: digit, page: undefined, scroll: 0 });
  }
  return true;
}

/** First the process on show, and then each in turn. The page stays, so that one sees whose frame it has there. */
function pickNextProcess({ pick, processes, pid, lit, pagesOf }: Subject): void {
  const shown = processes.findIndex((it) => it.pid === pid);
  const process = processes.at((pick.pid === undefined && shown >= 0 ? shown : shown + 1) % processes.length);
  const pages = process ? pagesOf(process) : [];
  const wish = pick.page ?? lit.at(-1)?.page;
  const page = pages.find((it) => it.page === wish) ?? pages.find((it) => it.region !== 'code');
  Object.assign(pick, { pid: process?.pid ?? pid, page: page?.page, sharedId: undefined, depth: undefined });
}

/** With Shift, it goes on to the next region. */
function turnPage({ pick, processes, pid, pagesOf }: Subject, direction: number, byRegion: boolean): void {
  const process = processes.find((it) => it.pid === pid);
  const pages = process ? pagesOf(process) : [];
  if (pages.length === 0) return;
  const from = Math.max(
    0,
    pages.findIndex(({ page }) => page === pick.page),
  );
  let to = from;
  do to = (to + direction + pages.length) % pages.length;
  while (byRegion && to !== from && pages[to].region === pages[from].region);
  Object.assign(pick, { page: pages[to].page, sharedId: undefined, scroll: 0 });
}

function clamp(index: number, count: number): number {
  return Math.max(0, Math.min(count - 1, index));
}
