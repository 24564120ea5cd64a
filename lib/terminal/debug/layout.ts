/* Finds each panel a place in the window, on as few pages as possible. */
import { SCREEN_COLUMNS, SCREEN_ROWS } from '../../abi/screen';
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
const LOWEST_BELOW = 5;
/** With no room at the side, this many rows below the screen make a window large. */
const ROOMY_BELOW = 12;

/** The areas below and beside the screen, or none in a window so small that panels have to cover it. */
export function areasAroundScreen(columns: number, rows: number): Area[] {
  const below = { x: 0, y: SCREEN_ROWS, width: SCREEN_COLUMNS, height: rows - SCREEN_ROWS };
  const side = { x: SIDE.x, y: 0, width: Math.min(columns - SIDE.x, SIDE.widest), height: rows };
  if (side.width >= SIDE.narrowest) return below.height >= LOWEST_BELOW ? [side, below] : [side];
  return below.height >= ROOMY_BELOW ? [{ ...below, width: columns }] : [];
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
    // Where it fits, a wide panel takes the widest area, and any other the first.
    if (panel.wide) candidates.sort((a, b) => areas[b].width - areas[a].width || spare[b] - spare[a]);
    page[candidates[0]]?.push(panel);
    return candidates.length > 0;
  };
  for (const panel of others) {
    if (!pages.some((page) => tryToAdd(panel, page))) tryToAdd(panel, newPage());
  }
  return pages.map((page) => page.flatMap((panels, i) => stack(panels, areas[i], subject)));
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

  let { y } = area;
  return panels.map((panel, i) => {
    const placed = { ...area, panel, y, height: TITLE_ROWS + rows[i] };
    y += placed.height;
    return placed;
  });
}
