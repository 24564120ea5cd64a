/* Finds each panel a place in the window, on as few pages as possible. */
import { SCREEN_COLUMNS, SCREEN_ROWS } from '../abi/screen';
import type { Panel } from './panels/panel';
import type { Subject } from './subject';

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
const SIDE = { x: SCREEN_COLUMNS + 1, narrowest: 38 };
const LONG_LINE = 72;
const LOWEST_BELOW = 5;
/** With no room at the side, this many rows below the screen make a window large. */
const ROOMY_BELOW = 11;

/** The rows that the keys and the state take: along the window's foot, or beside the screen. */
const KEY_ROWS = { foot: 2, wideFoot: 1, side: 4 };
const WIDE_FOOT = 160;

interface Division {
  areas: Area[];
  keyBar: Area;
  coversScreen: boolean;
}

/** Panels stand beside and below the screen, unless the window is so small that they have to cover it. */
export function divideWindow(columns: number, rows: number): Division {
  const height = columns >= WIDE_FOOT ? KEY_ROWS.wideFoot : KEY_ROWS.foot;
  const keyBar = { x: 0, y: rows - height, width: columns, height };
  const below = { x: 0, y: SCREEN_ROWS, width: SCREEN_COLUMNS, height: keyBar.y - SCREEN_ROWS };
  const side = { x: SIDE.x, y: 0, width: columns - SIDE.x, height: keyBar.y };

  if (side.width < SIDE.narrowest) {
    const coversScreen = below.height < ROOMY_BELOW;
    const top = coversScreen ? 1 : SCREEN_ROWS;
    return { areas: [{ x: 0, y: top, width: columns, height: keyBar.y - top }], keyBar, coversScreen };
  }
  if (below.height >= 0) {
    return { areas: below.height >= LOWEST_BELOW ? [side, below] : [side], keyBar, coversScreen: false };
  }
  const y = rows - KEY_ROWS.side;
  return {
    areas: [{ ...side, height: y }],
    keyBar: { ...side, y, height: KEY_ROWS.side },
    coversScreen: false,
  };
}

/** Panels go, in their order, to the first page that has room. */
export function paginate(panels: Panel[], areas: Area[], subject: Subject): Placed[][] {
  const wishes = areas.map(
    ({ width }) => new Map(panels.map((panel) => [panel, panel.rows(width, subject)])),
  );
  const wishOf = (panel: Panel, area: number): Wish => wishes[area].get(panel) as Wish;
  const pages: Panel[][][] = [];

  const tryToAdd = (panel: Panel, page: Panel[][]): boolean => {
    const fits = (i: number): boolean =>
      [...page[i], panel].reduce((left, it) => left - TITLE_ROWS - wishOf(it, i).least, areas[i].height) >= 0;
    const candidates = areas.map((_, i) => i).filter(fits);
    const suits = (i: number): boolean =>
      panel.prefers === 'below' ? areas[i].y > 0 : areas[i].width >= LONG_LINE;
    const chosen = candidates.find((i) => panel.prefers && suits(i)) ?? candidates.at(0);
    if (chosen !== undefined) page[chosen].push(panel);
    return chosen !== undefined;
  };
  for (const panel of panels.filter((it) => wishOf(it, 0).most > 0)) {
    if (pages.some((page) => tryToAdd(panel, page))) continue;
    pages.push(areas.map(() => []));
    if (!tryToAdd(panel, pages[pages.length - 1])) pages[pages.length - 1][0].push(panel);
  }
  return pages.map((page) =>
    page.flatMap((stacked, i) =>
      stack(
        stacked,
        stacked.map((it) => wishOf(it, i)),
        areas[i],
      ),
    ),
  );
}

type Wish = ReturnType<Panel['rows']>;

/** Gives each panel its least, and then deals out the spare rows one by one. */
function stack(panels: Panel[], wishes: Wish[], area: Area): Placed[] {
  const rows = wishes.map(({ least }) => least);
  let spare = area.height - rows.reduce((sum, count) => sum + TITLE_ROWS + count, 0);
  const wantsMore = (_: unknown, i: number): boolean => rows[i] < wishes[i].most;
  for (let i = 0; spare > 0 && rows.some(wantsMore); i = (i + 1) % rows.length) {
    if (!wantsMore(rows[i], i)) continue;
    rows[i]++;
    spare--;
  }

  let { y } = area;
  return panels.map((panel, i) => {
    // The last panel blanks the rest of the area, or the screen would show through.
    const placed = {
      ...area,
      panel,
      y,
      height: TITLE_ROWS + rows[i] + (i === panels.length - 1 ? spare : 0),
    };
    y += placed.height;
    return placed;
  });
}
