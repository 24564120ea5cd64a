import { Color, SCREEN_COLUMNS } from '../abi/screen';
import type { Target } from '../target/target';
import type { Canvas } from '../terminal/canvas';
import type { Overlay, Position } from '../terminal/overlay';
import { Controls } from './controls';
import { RecentEvents } from './recent-events';
import { ALL_KEYS, keyLabel, obeyKey, PAGE_KEY, PAUSE_KEY, stateLabel } from './keys';
import { type Area, divideWindow, paginate, type Placed } from './layout';
import { COUNTER_WIDTH, counterLines, countersPanel } from './panels/counters';
import { cpuPanel } from './panels/cpu';
import { eventsPanel } from './panels/events';
import { keyboardPanel } from './panels/keyboard';
import { memoryPanel } from './panels/memory';
import type { Subject } from './panels/panel';
import { processesPanel } from './panels/processes';
import { sharedPagesPanel } from './panels/shared-pages';
import { Rates } from './rates';
import { drawLine, faint, flow, label, type Line, span } from './text';

/** Figures that changed with every picture could not be read, and would cost more than the game. */
const REFRESH_MS = 100;

/** A line of the view, and where it goes. */
interface Strip extends Position {
  width: number;
  line: Line;
}

/** `--debug`: panels that show the kernel at work. The host draws them, and VGA memory never holds them. */
export class DebugView implements Overlay {
  private readonly subject: Subject;
  private readonly controls: Controls;
  private page = 0;
  private strips: Strip[] = [];
  /** What `strips` was made for. */
  private made = { at: -Infinity, columns: 0, rows: 0, speed: 1 };

  constructor(target: Target, paused: boolean) {
    const controls = (this.controls = new Controls(target, paused));
    this.subject = {
      target,
      controls,
      recent: new RecentEvents(target),
      rates: new Rates(target),
      picturesPerSecond: 0,
    };
  }

  get speed(): number {
    return this.controls.speed;
  }

  placeScreen(): Position {
    return { x: 0, y: 0 };
  }

  onFunctionKey(number: number): void {
    const { stepping } = this.controls;
    obeyKey(number, this.controls);
    if (number === PAGE_KEY) this.page++;
    if (this.controls.stepping !== stepping) this.page = 0;
    this.made.at = -Infinity;
  }

  draw(canvas: Canvas, _screen: Position, picturesPerSecond: number): void {
    const { made, speed } = this;
    const { columns, rows } = canvas;
    const at = performance.now();
    if (
      at - made.at >= REFRESH_MS ||
      columns !== made.columns ||
      rows !== made.rows ||
      speed !== made.speed
    ) {
      this.made = { at, columns, rows, speed };
      this.subject.picturesPerSecond = picturesPerSecond;
      this.subject.rates.update();
      this.strips = this.compose(columns, rows);
    }
    for (const { x, y, width, line } of this.strips) drawLine(canvas, x, y, width, line);
  }

  private compose(columns: number, rows: number): Strip[] {
    const { stepping } = this.controls;
    const { areas, keyBar, coversScreen } = divideWindow(columns, rows);
    const panels = stepping
      ? [countersPanel, cpuPanel, eventsPanel, memoryPanel, processesPanel, sharedPagesPanel, keyboardPanel]
      : [countersPanel, processesPanel, eventsPanel, memoryPanel, sharedPagesPanel, keyboardPanel];
    const pages: (Placed[] | 'corner')[] = paginate(panels, areas, this.subject);
    // A small window needs a page that leaves the screen to be seen. It comes first, except in a pause.
    if (coversScreen) pages.splice(stepping ? pages.length : 0, 0, 'corner');

    this.page %= pages.length;
    const page = pages[this.page];
    if (page === 'corner') return this.cornerStrips(columns);
    return [...page.flatMap((placed) => this.panelStrips(placed)), ...this.keyStrips(keyBar, pages.length)];
  }

  private panelStrips({ panel, ...area }: Placed): Strip[] {
    const title = [faint('─ '), span(panel.title, Color.LightCyan), faint(' '.padEnd(area.width, '─'))];
    return fill(area, [title, ...panel.lines(area.width, area.height - 1, this.subject)]);
  }

  /** The counters alone: below row 0, and as far to the right as the window allows. */
  private cornerStrips(columns: number): Strip[] {
    const { controls } = this;
    const keys = [PAGE_KEY, PAUSE_KEY].map((number) => keyLabel(number, controls));
    const lines = [...counterLines(this.subject), ...flow(keys, COUNTER_WIDTH, 1)];
    if (controls.speed !== 1) lines.push(stateLabel(controls));
    const x = Math.min(columns - COUNTER_WIDTH, SCREEN_COLUMNS + 1);
    return fill({ x, y: 1, width: COUNTER_WIDTH, height: lines.length }, lines);
  }

  private keyStrips(area: Area, pageCount: number): Strip[] {
    const { controls, target } = this.subject;
    const keys = ALL_KEYS.map((number) => keyLabel(number, controls));
    const page = [faint(`${this.page + 1}/${pageCount}`)];
    const time = [label(`${target.machine.clock.seconds.toFixed(3)} s`)];
    return fill(area, flow([...keys, page, time, stateLabel(controls)], area.width, 1));
  }
}

function fill({ x, y, width, height }: Area, lines: Line[]): Strip[] {
  return Array.from({ length: height }, (_, row) => ({ x, y: y + row, width, line: lines[row] ?? [] }));
}
