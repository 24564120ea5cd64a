/* Finds each panel a place in the window, on as few pages as possible. */
import { SCREEN_COLUMNS, SCREEN_ROWS } from '../abi/screen';
import type { Panel, Subject } from './panels/panel';

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A panel's title takes the first row of its area. */
export interface Placed extends Area {
  panel: Panel;
}

const TITLE_ROWS = 1;
const SIDE = { x: SCREEN_COLUMNS + 1, narrowest: 38, widest: 100 };
const LONG_LINE = 72;
const LOWEST_BELOW = 5;
/** With no room at the side, this many rows below the screen make a window large. */
const ROOMY_BELOW = 12;

/** The rows that panels may cover in a small window. */
const COVERED_ROWS = 20;
/** The rows that the keys take when they have to stand beside the screen. */
const SIDE_KEY_ROWS = 3;

interface Division {
  areas: Area[];
  keyBar: Area;
  coversScreen: boolean;
}

/** Panels stand beside and below the screen, unless the window is so small that they have to cover it. */
export function divideWindow(columns: number, rows: number): Division {
  const keyBar = { x: 0, y: rows - 1, width: columns, height: 1 };
  const below = { x: 0, y: SCREEN_ROWS, width: SCREEN_COLUMNS, height: keyBar.y - SCREEN_ROWS };
  const side = { x: SIDE.x, y: 0, width: Math.min(columns - SIDE.x, SIDE.widest), height: keyBar.y };

  if (side.width < SIDE.narrowest) {
    const coversScreen = below.height < ROOMY_BELOW;
    const area = coversScreen
      ? { ...below, y: keyBar.y - COVERED_ROWS, height: COVERED_ROWS }
      : { ...below, width: columns };
    return { areas: [area], keyBar, coversScreen };
  }
  if (rows > SCREEN_ROWS) {
    return { areas: below.height >= LOWEST_BELOW ? [side, below] : [side], keyBar, coversScreen: false };
  }
  const height = rows - SIDE_KEY_ROWS;
  return {
    areas: [{ ...side, height }],
    keyBar: { ...side, y: height, height: SIDE_KEY_ROWS },
    coversScreen: false,
  };
}

/** The first panel is on every page. The others go, in their order, to the first page that has room. */
export function paginate([first, ...others]: Panel[], areas: Area[], subject: Subject): Placed[][] {
  const least = (panel: Panel, { width }: Area): number => TITLE_ROWS + panel.rows(width, subject).least;
  const pages: Panel[][][] = [];
  const newPage = (): Panel[][] => pages[pages.push(areas.map((_, i) => (i === 0 ? [first] : []))) - 1];

  const tryToAdd = (panel: Panel, page: Panel[][]): boolean => {
    const spare = areas.map((area, i) =>
      [...page[i], panel].reduce((left, it) => left - least(it, area), area.height),
    );
    const candidates = areas.map((_, i) => i).filter((i) => spare[i] >= 0);
    const suits = (i: number): boolean =>
      panel.prefers === 'below' ? areas[i].y > 0 : areas[i].width >= LONG_LINE;
    const chosen = candidates.find((i) => panel.prefers && suits(i)) ?? candidates.at(0);
    if (chosen !== undefined) page[chosen].push(panel);
    return chosen !== undefined;
  };
  for (const panel of others) {
    if (!pages.some((page) => tryToAdd(panel, page))) tryToAdd(panel, newPage());
  }
  return pages.map((page) => page.flatMap((panels, i) => stack(growingLast(panels), areas[i], subject)));
}

function growingLast(panels: Panel[]): Panel[] {
  return panels.toSorted((a, b) => Number(a.prefers === 'width') - Number(b.prefers === 'width'));
}

/** Gives each panel its least, and then deals out the spare rows one by one. */
function stack(panels: Panel[], area: Area, subject: Subject): Placed[] {
  const wishes = panels.map((panel) => panel.rows(area.width, subject));
  const rows = wishes.map(({ least }) => least);
  let spare = area.height - rows.reduce((sum, count) => sum + TITLE_ROWS + count, 0);
  const wantsMore = (_: unknown, i: number): boolean => rows[i] < wishes[i].most;
  for (let i = 0; spare > 0 && rows.some(wantsMore); i = (i + 1) % rows.length) {
    if (!wantsMore(rows[i], i)) continue;
    rows[i]++;
    spare--;
  }

  // The last panel blanks the rest of the area, or the screen would show through.
  rows[rows.length - 1] += spare;

  let { y } = area;
  return panels.map((panel, i) => {
    const placed = { ...area, panel, y, height: TITLE_ROWS + rows[i] };
    y += placed.height;
    return placed;
  });
}
