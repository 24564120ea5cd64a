import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from '../../abi/screen';
import type { Kernel } from '../../kernel/kernel';
import type { Canvas } from '../canvas';
import type { Overlay, Position } from '../overlay';
import { Controls } from './controls';
import { History } from './history';
import { type Area, areasAroundScreen, paginate, type Placed } from './layout';
import { COUNTER_WIDTH, counterLines, countersPanel } from './panels/counters';
import { cpuPanel } from './panels/cpu';
import { eventsPanel } from './panels/events';
import { keyboardPanel } from './panels/keyboard';
import { memoryPanel } from './panels/memory';
import type { Subject } from './panels/panel';
import { processesPanel } from './panels/processes';
import { sharedPagesPanel } from './panels/shared-pages';
import { Rates } from './rates';
import { drawLine, faint, label, type Line, span } from './text';

/** Figures that changed with every picture could not be read, and would cost more than the game. */
const REFRESH_MS = 100;

/** The rows that panels may cover in a small window. A pause gets more, as there is no game to follow. */
const COVERED_ROWS = { running: 15, paused: 20 };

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
  private pageCount = 1;
  private strips: Strip[] = [];
  /** What `strips` was made for. */
  private made = { at: -Infinity, columns: 0, rows: 0, speed: 1 };

  /** F1, F10 and F11 belong to terminals' menus, and games use no function key. */
  private readonly keys = new Map([
    [2, { name: 'page', act: () => (this.page = (this.page + 1) % this.pageCount) }],
    [5, { name: 'pause', act: () => this.controls.togglePause() }],
    [6, { name: 'slow', act: () => this.controls.nextSpeed() }],
    [7, { name: 'step', act: () => this.controls.stepInstruction() }],
    [8, { name: 'frame', act: () => this.controls.stepFrame() }],
    [9, { name: 'event', act: () => this.controls.runToLandmark() }],
  ]);

  constructor(kernel: Kernel, paused: boolean) {
    const controls = (this.controls = new Controls(kernel, paused));
    this.subject = {
      kernel,
      controls,
      history: new History(kernel),
      rates: new Rates(kernel),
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
    this.keys.get(number)?.act();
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
    const { subject } = this;
    const { paused, seeking } = this.controls;
    // Running to the next event is mostly over at once, and the panels should not jump about meanwhile.
    const stepping = paused || seeking;
    const around = areasAroundScreen(columns, rows - 1);
    const height = COVERED_ROWS[stepping ? 'paused' : 'running'];
    const areas =
      around.length > 0 ? around : [{ x: 0, y: rows - 1 - height, width: SCREEN_COLUMNS, height }];
    const panels = stepping
      ? [countersPanel, cpuPanel, eventsPanel, memoryPanel, processesPanel, sharedPagesPanel, keyboardPanel]
      : [countersPanel, processesPanel, eventsPanel, memoryPanel, sharedPagesPanel, keyboardPanel];

    const pages = paginate(panels, areas, subject).map((placed) => () => [
      ...placed.flatMap((it) => this.panelStrips(it)),
      this.keyBar(areas[0], columns, rows),
    ]);
    // A small window needs a page that leaves the screen to be seen. It comes first, except in a pause.
    if (around.length === 0) pages[stepping ? 'push' : 'unshift'](() => this.cornerStrips(columns));
    this.pageCount = pages.length;
    this.page %= pages.length;
    return pages[this.page]();
  }

  private panelStrips({ panel, x, y, width, height }: Placed): Strip[] {
    const title = [faint('─ '), span(panel.title, Color.LightCyan), faint(' '.padEnd(width, '─'))];
    const lines = [title, ...panel.lines(width, height - 1, this.subject)];
    return Array.from({ length: height }, (_, row) => ({ x, y: y + row, width, line: lines[row] ?? [] }));
  }

  /** The counters alone, below row 0 at the window's right edge. */
  private cornerStrips(columns: number): Strip[] {
    const keys = [...this.keyLabel(2), ...this.keyLabel(5)];
    const lines = [...counterLines(this.subject), keys, ...(this.speed === 1 ? [] : [this.status()])];
    const x = Math.min(columns - COUNTER_WIDTH, SCREEN_COLUMNS + 1);
    return lines.map((line, row) => ({ x, y: 1 + row, width: COUNTER_WIDTH, line }));
  }

  /** On the window's last row, unless that is one of the screen's and there is room beside it. */
  private keyBar(first: Area, columns: number, rows: number): Strip {
    const x = first.y === 0 && rows <= SCREEN_ROWS ? first.x : 0;
    const keys = [...this.keys.keys()].flatMap((number) => this.keyLabel(number));
    const page = faint(`${this.page + 1}/${this.pageCount} `);
    return { x, y: rows - 1, width: columns - x, line: [...keys, page, ...this.status()] };
  }

  private keyLabel(number: number): Line {
    const name = number === 5 && this.controls.paused ? 'go on' : this.keys.get(number)?.name;
    return [span(`F${number}`, Color.Black, Color.Cyan), label(` ${name} `)];
  }

  private status(): Line {
    const { paused, seeking, speed } = this.controls;
    const state = paused ? 'PAUSED' : seeking ? 'TO EVENT' : speed < 1 ? `SLOW 1/${1 / speed}` : '';
    return [
      span(`${state} `, Color.Yellow),
      label(`${this.subject.kernel.machine.clock.seconds.toFixed(3)} s`),
    ];
  }
}
