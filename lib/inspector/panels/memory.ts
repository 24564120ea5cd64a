import { PAGE_SHIFT } from '../../abi/memory-map';
import { Color } from '../../abi/screen';
import { KERNEL_FRAMES } from '../../machine/memory';
import { frameOf } from '../../machine/paging';
import type { ProcessView } from '../../target/target';
import type { Fault } from '../recent-events';
import { type Kind, surveyFrames, type Use } from '../../target/frame-uses';
import {
  colorOf,
  faint,
  flow,
  hexDigits,
  label,
  limit,
  type Line,
  pad,
  type Span,
  span,
  value,
} from '../text';
import type { Panel, Subject } from './panel';

/** Each kind's mark, and its colour when no one process owns the frame. */
const MARKS: Record<Kind, Span> = {
  private: span('■', Color.White),
  COW: span('C', Color.Yellow),
  shared: span('S', Color.LightMagenta),
  code: span('x', Color.LightGray),
  tables: span('T', Color.White),
};
const FREE = faint('·');
const LIT = span('*', Color.Red, Color.White);

/** A PID, an address, and the 20 data pages with a few shared ones. */
const SPACE = { width: 35, pages: 22 };
/** From this width on, the address spaces stand beside the frames and not below them. */
const SIDE_BY_SIDE = 72;

/** Only as many pages are looked at as might be shown, so the rest is not counted. */
const andMore = (): string => '      and more';

export const memoryPanel: Panel = {
  title: 'Memory',
  prefers: 'below',
  rows(width, subject) {
    const grid = Math.ceil(
      (subject.target.machine.memory.frameCount - KERNEL_FRAMES) / framesPerRow(width, subject),
    );
    return width >= SIDE_BY_SIDE ? { least: 6, most: 1 + Math.max(grid, 6) } : { least: 10, most: 7 + grid };
  },
  lines(width, rows, subject) {
    const uses = surveyFrames(subject.target);
    const faults = subject.recent.recentFaults();
    // In a pause only the latest fault is lit, so that one can see what the others left behind.
    const lit = subject.controls.paused ? faults.slice(-1) : faults;
    const legend = flow(legendItems(uses, subject), width);
    const room = rows - legend.length;
    const processes = subject.target.listProcesses().slice(0, room + 1);
    const spaces = processes.flatMap((process) => spaceLines(process, uses, lit, room));
    const grid = (height: number): Line[] =>
      gridLines(subject, uses, lit, framesPerRow(width, subject), height);

    if (width < SIDE_BY_SIDE) {
      const below = limit(spaces, Math.max(4, room >> 1), andMore);
      return [...legend, ...grid(room - below.length), ...below];
    }
    const [left, right] = [grid(room), limit(spaces, room, andMore)];
    const join = (row: number): Line => [...pad(left[row] ?? [], width - SPACE.width), ...(right[row] ?? [])];
    return [...legend, ...Array.from({ length: room }, (_, row) => join(row))];
  },
};

function numberWidth({ target }: Subject): number {
  return `${target.machine.memory.frameCount - 1} `.length;
}

function framesPerRow(width: number, subject: Subject): number {
  const room = width - numberWidth(subject) - (width >= SIDE_BY_SIDE ? SPACE.width : 0);
  return room - (room % 8);
}

function markOf(use: Use | undefined): Span {
  if (use === undefined) return FREE;
  return use.owner === undefined ? MARKS[use.kind] : span(MARKS[use.kind].text, colorOf(use.owner));
}

function legendItems(uses: Map<number, Use>, { target }: Subject): Line[] {
  const all = [...uses.values()];
  const item = (mark: Span, count: number, name: string): Line => [mark, value(` ${count} `), label(name)];
  return [
    ...Object.entries(MARKS).map(([kind, mark]) =>
      item(mark, all.filter((use) => use.kind === kind).length, kind),
    ),
    item(FREE, target.machine.memory.frameCount - KERNEL_FRAMES - uses.size, 'free'),
  ];
}

/** One cell for each frame. Frames are handed out from the bottom, so it is the top that may be cut off. */
function gridLines(
  subject: Subject,
  uses: Map<number, Use>,
  lit: Fault[],
  perRow: number,
  rows: number,
): Line[] {
  const { machine } = subject.target;
  const spaces = new Map(subject.target.listProcesses().map(({ pid, space }) => [pid, space]));
  const litFrames = new Set(lit.map(({ pid, page }) => frameOf(spaces.get(pid)?.entry(page) ?? 0)));
  const end = machine.memory.frameCount;
  const lines: Line[] = [];
  for (let first = KERNEL_FRAMES; first < end; first += perRow) {
    const heading = faint(`${first} `.padStart(numberWidth(subject)));
    if (lines.length === rows - 1 && first + perRow < end) {
      const used = [...uses.keys()].filter((frame) => frame >= first).length;
      return [...lines, [heading, faint(`to ${end - 1}: ${used === 0 ? 'all free' : `${used} in use`}`)]];
    }
    const frames = Array.from({ length: Math.min(perRow, end - first) }, (_, i) => first + i);
    lines.push([heading, ...frames.map((frame) => (litFrames.has(frame) ? LIT : markOf(uses.get(frame))))]);
  }
  return lines;
}

/** One cell for each page, and a line for each run of neighbouring pages. */
function spaceLines({ pid, space }: ProcessView, uses: Map<number, Use>, lit: Fault[], rows: number): Line[] {
  const runs: { first: number; cells: Span[] }[] = [];
  space.forEachPage((page, entry) => {
    if (runs.length > rows) return;
    const isLit = lit.some((fault) => fault.pid === pid && fault.page === page);
    const cell = isLit ? LIT : markOf(uses.get(frameOf(entry)));
    const run = runs.at(-1);
    const continues = run && run.first + run.cells.length === page && run.cells.length < SPACE.pages;
    if (continues && !changesKind(run.cells, cell)) run.cells.push(cell);
    else runs.push({ first: page, cells: [cell] });
  });
  return runs.map(({ first, cells }, i) => [
    span(`${i === 0 ? pid : ''} `.padStart(6), colorOf(pid)),
    faint(`${hexDigits(first << PAGE_SHIFT, 6)} `),
    ...cells,
  ]);
}

/** Code and data get lines of their own even where they touch. */
function changesKind(cells: Span[], next: Span): boolean {
  return (cells[0].text === MARKS.code.text) !== (next.text === MARKS.code.text);
}
