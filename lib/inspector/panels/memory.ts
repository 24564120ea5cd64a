/* Memory from both sides: each process's pages, and the frames behind them. */
import { Color } from '../../abi/screen';
import { KERNEL_FRAMES } from '../../machine/memory';
import { frameOf } from '../../machine/paging';
import { surveyFrames, type Use } from '../../target/frame-uses';
import type { ProcessView } from '../../target/target';
import { FREE, LIT, MARKS } from '../marks';
import type { Page } from '../regions';
import type { Subject } from '../subject';
import { colorOf, flow, heading, label, limit, type Line, type Span, span, value } from '../text';
import { pickedFrame } from './page';
import type { Panel } from './panel';

const PID_WIDTH = 5;
/** The rows that a panel asks for at least, and at most, for each of its halves. */
const PAGE_ROWS = { narrow: 6, wide: 2, most: 16 };
const MOST_FRAME_ROWS = 6;
const WIDE = 72;

export const memoryPanel: Panel = {
  title: () => 'Memory',
  rows(width, subject) {
    const { legend, pages, frames } = partsOf(width, subject);
    const fixed = 2 + legend.length;
    const least = fixed + (width >= WIDE ? PAGE_ROWS.wide + 1 : PAGE_ROWS.narrow + 2);
    return { least, most: Math.max(least, fixed + pages.length + Math.min(frames.length, MOST_FRAME_ROWS)) };
  },
  lines(width, rows, subject) {
    const { legend, pages, frames, rest } = partsOf(width, subject);
    const room = rows - 2 - legend.length;
    const above = limit(
      pages,
      Math.max(1, room - Math.min(frames.length, Math.ceil(room / 3))),
      () => '     and more',
    );
    return [
      [heading('Pages of each process')],
      ...above,
      [heading('Frames'), label(rest)],
      ...limit(
        frames,
        Math.min(MOST_FRAME_ROWS, room - above.length),
        (count) => `     and ${count} more rows`,
      ),
      ...legend,
    ];
  },
};

interface Parts {
  pages: Line[];
  frames: Line[];
  /** What to say of the frames that get no row. */
  rest: string;
  legend: Line[];
}

/** Laying out asks for a panel's rows many times, and this walks every page table. */
const surveys = new WeakMap<Subject, Map<number, Use>>();

function partsOf(width: number, subject: Subject): Parts {
  const uses = surveys.get(subject) ?? surveyFrames(subject.target);
  surveys.set(subject, uses);
  const picked = pickedFrame(subject);
  const markOf = (frame: number, isLit: boolean): Span => {
    const use = uses.get(frame);
    const mark = use ? MARKS[use.kind] : FREE;
    if (frame === picked) return span(isLit ? LIT.text : mark.text, Color.Black, Color.Cyan);
    return isLit ? LIT : use?.owner === undefined ? mark : span(mark.text, colorOf(use.owner));
  };
  const pages = subject.processes
    .slice(0, PAGE_ROWS.most + 1)
    .flatMap((process) => pageLines(process, width, subject, markOf));
  return {
    pages: pages.slice(0, PAGE_ROWS.most),
    frames: frameLines(uses, width, subject, markOf),
    rest: subject.internals ? `: ${subject.internals.frames.free} are free` : ' that processes map',
    legend: flow(legendItems(uses), width),
  };
}

type MarkOf = (frame: number, isLit: boolean) => Span;

/** A cell for each page, in runs that carry their region's name. */
function pageLines(process: ProcessView, width: number, subject: Subject, markOf: MarkOf): Line[] {
  const { pid } = process;
  const runs: Line[] = [];
  let before: Page | undefined;
  for (const it of subject.pagesOf(process)) {
    const isFull = (runs.at(-1)?.length ?? 0) >= width - PID_WIDTH - 'shared '.length;
    if (before?.region !== it.region) runs.push([label(`${it.region} `)]);
    else if (isFull) runs.push([]);
    runs[runs.length - 1].push(
      markOf(
        it.frame,
        subject.lit.some((fault) => fault.pid === pid && fault.page === it.page),
      ),
    );
    before = it;
  }
  return flow(runs, width - PID_WIDTH, 1).map((line, i) => [
    span(`${i === 0 ? pid : ''} `.padStart(PID_WIDTH), colorOf(pid)),
    ...line,
  ]);
}

/** A cell for each frame, in the rows that have one in use. */
function frameLines(uses: Map<number, Use>, width: number, subject: Subject, markOf: MarkOf): Line[] {
  const { processes, lit, target } = subject;
  const end = target.machine.memory.frameCount;
  const numberWidth = Math.max(PID_WIDTH, `${end - 1} `.length);
  const perRow = (width - numberWidth) & ~7;
  const litFrames = lit.map(({ pid, page }) =>
    frameOf(processes.find((it) => it.pid === pid)?.space.entry(page) ?? 0),
  );
  const rowStart = (frame: number): number =>
    KERNEL_FRAMES + Math.floor((frame - KERNEL_FRAMES) / perRow) * perRow;
  const starts = [...new Set([...uses.keys()].map(rowStart))].sort((a, b) => a - b);
  return starts.map((start, row) => {
    const first = Math.max(0, start);
    const length = row > MOST_FRAME_ROWS ? 0 : Math.min(start + perRow, end) - first;
    return [
      span(`${first} `.padStart(numberWidth), Color.Cyan),
      ...Array.from({ length }, (_, i) => markOf(first + i, litFrames.includes(first + i))),
    ];
  });
}

function legendItems(uses: Map<number, Use>): Line[] {
  const all = [...uses.values()];
  return Object.entries(MARKS).map(([kind, mark]) => [
    mark,
    value(` ${all.filter((use) => use.kind === kind).length} `),
    label(kind),
  ]);
}
