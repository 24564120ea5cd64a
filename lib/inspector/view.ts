import type { Keystroke } from '../abi/keymap';
import { Scancode } from '../abi/scancodes';
import { SCREEN_COLUMNS } from '../abi/screen';
import type { Debugger, Stop } from '../debugger/debugger';
import type { Canvas } from '../terminal/canvas';
import type { Overlay, Position } from '../terminal/overlay';
import { Controls, FunctionKey } from './controls';
import { HELP } from './help';
import { keyLabel, LISTED_KEYS, stateLabel, timeLabels } from './keys';
import { type Area, divideWindow, paginate, type Placed } from './layout';
import { COUNTER_WIDTH, counterLines } from './panels/counters';
import { panelsFor } from './panels/order';
import { Picker } from './picker';
import { pickBy } from './picking-keys';
import { Rates } from './rates';
import { RecentEvents } from './recent-events';
import { Regions } from './regions';
import { type Instruments, type ReadSource, type Subject, survey } from './subject';
import { drawLine, faint, flow, heading, label, type Line } from './text';

/** Figures that changed with every picture could not be read, and would cost more than the game. */
const REFRESH_MS = 100;
/** Pictures are counted over this long. */
const FPS_MS = 1000;

/** A line of the view, and where it goes. */
interface Strip extends Position {
  width: number;
  line: Line;
}

export interface ViewOptions {
  /** The program's ELF file, which shows where its data ends. */
  program?: Uint8Array;
  readSource: ReadSource;
}

/** `--debug`: panels that show the kernel at work. The host draws them, and VGA memory never holds them. */
export class DebugView implements Overlay {
  footRows = 0;
  private readonly instruments: Instruments;
  private readonly controls: Controls;
  private page = 0;
  private showsHelp = false;
  private strips: Strip[] = [];
  private runningSince = Infinity;
  /** What `strips` was made for. */
  private made = {
    at: -Infinity,
    columns: 0,
    rows: 0,
    stop: undefined as Stop | undefined,
    isStepping: false,
  };

  /** The target has not run yet. */
  constructor(
    private readonly target: Debugger,
    { program, readSource }: ViewOptions,
  ) {
    const recent = new RecentEvents(target.runningPid, !target.internals());
    target.follow(recent, (event) => recent.hear(event));
    const [rates, regions] = [new Rates(target), new Regions(target, program)];
    this.instruments = { target, recent, rates, regions, pick: new Picker(), readSource };
    this.controls = new Controls(target);
  }

  get speed(): number {
    return this.controls.speed;
  }

  get atCrash(): boolean {
    return this.target.stop?.reason === 'crash';
  }

  /** A death is a stop, and is told there. A warning is not, and Events may be on another page. */
  get tellsJournal(): boolean {
    return this.controls.isStepping;
  }

  placeScreen(): Position {
    return { x: 0, y: 0 };
  }

  onFunctionKey(key: FunctionKey, shift = false): void {
    const { pick } = this.instruments;
    this.showsHelp = !this.showsHelp && (key === FunctionKey.help || key === FunctionKey.otherHelp);
    if (key === FunctionKey.page) this.page += shift ? -1 : 1;
    else pick.depth = undefined;
    this.controls.obey(key, shift, pick.pid);
    this.made.at = -Infinity;
  }

  takeKey(keystroke: Keystroke): boolean {
    const asksForHelp = keystroke.key === Scancode.Slash && keystroke.shift;
    if (this.showsHelp) this.showsHelp = false;
    else if (this.target.running) return false;
    else if (asksForHelp) this.showsHelp = true;
    else if (!pickBy(keystroke, survey(this.instruments))) return false;
    this.made.at = -Infinity;
    return true;
  }

  draw(canvas: Canvas, _screen: Position, picturesPerSecond: number): void {
    const { made, target } = this;
    const [{ columns, rows }, { stop }, { isStepping }] = [canvas, target, this.controls];
    const at = performance.now();
    this.runningSince = isStepping ? Infinity : Math.min(this.runningSince, at);
    const isResized = columns !== made.columns || rows !== made.rows;
    if (isResized || stop !== made.stop || at - made.at >= REFRESH_MS) {
      if (isStepping !== made.isStepping || (stop !== made.stop && this.atCrash)) this.page = 0;
      if (stop !== made.stop && (stop?.reason === 'crash' || stop?.reason === 'breakpoint'))
        this.followStop(stop);
      this.made = { at, columns, rows, stop, isStepping };
      this.refresh(
        columns,
        rows,
        at - this.runningSince >= FPS_MS ? picturesPerSecond : undefined,
        isResized,
      );
    }
    const help = this.showsHelp ? fill({ x: 0, y: 1, width: SCREEN_COLUMNS, height: HELP.length }, HELP) : [];
    for (const { x, y, width, line } of [...this.strips, ...help]) drawLine(canvas, x, y, width, line);
  }

  /** A crash or a breakpoint is shown, whoever was picked. */
  private followStop({ pid }: Stop): void {
    const { pick } = this.instruments;
    if (pick.pid !== undefined) pick.pid = pid;
  }

  private refresh(
    columns: number,
    rows: number,
    picturesPerSecond: number | undefined,
    isResized: boolean,
  ): void {
    const { areas, keyBar, coversScreen } = divideWindow(columns, rows);
    this.footRows = keyBar.x === 0 ? keyBar.height : 0;
    if (this.target.searching && !isResized) {
      // The moments that a search passes through are of no interest, so the panels stay as they were.
      const panels = this.strips.filter(({ y }) => y < keyBar.y);
      this.strips = [...panels, ...fill(keyBar, [stateLabel(this.target, 1)])];
      return;
    }
    const { isStepping } = this.controls;
    this.instruments.rates.update();
    const subject = survey(this.instruments, picturesPerSecond);
    const pages: (Placed[] | 'corner')[] = paginate(
      panelsFor(isStepping, subject, coversScreen),
      areas,
      subject,
    );
    // A small window needs a page that leaves the screen to be seen. It comes first, except in a pause.
    if (coversScreen) pages.splice(isStepping ? pages.length : 0, 0, 'corner');

    this.page = (this.page + pages.length) % pages.length;
    const page = pages[this.page];
    if (page === 'corner') this.footRows = 0;
    this.strips =
      page === 'corner'
        ? this.cornerStrips(columns, subject)
        : [
            ...page.flatMap((placed) => panelStrips(placed, subject)),
            ...this.keyStrips(keyBar, pages.length),
          ];
  }

  /** The counters alone: below row 0, and as far to the right as the window allows. */
  private cornerStrips(columns: number, subject: Subject): Strip[] {
    const { target, speed } = this;
    const keys = [FunctionKey.page, FunctionKey.pause, FunctionKey.help].map((key) => keyLabel(key, target));
    const lines = [
      ...counterLines(subject),
      ...flow([...keys, ...(speed === 1 ? [] : [stateLabel(target, speed)])], COUNTER_WIDTH, 1),
    ];
    const x = Math.min(columns - COUNTER_WIDTH, SCREEN_COLUMNS + 1);
    return fill({ x, y: 1, width: COUNTER_WIDTH, height: lines.length }, lines);
  }

  private keyStrips(area: Area, pageCount: number): Strip[] {
    const { target, speed } = this;
    const keys = flow(
      LISTED_KEYS.map((key) => keyLabel(key, target)),
      area.width,
      1,
    );
    const page = [label(`page ${this.page + 1}/${pageCount}`)];
    const [time, history] = timeLabels(target);
    const state = [stateLabel(target, speed), time, page, [label('Shift: back')], history];
    return fill(
      area,
      area.height === 1 ? flow([...keys, ...state], area.width) : [...keys, ...flow(state, area.width)],
    );
  }
}

function panelStrips({ panel, ...area }: Placed, subject: Subject): Strip[] {
  const title = [faint('─ '), heading(panel.title(subject)), faint(' '.padEnd(area.width, '─'))];
  return fill(area, [title, ...panel.lines(area.width, area.height - 1, subject)]);
}

function fill({ x, y, width, height }: Area, lines: Line[]): Strip[] {
  return Array.from({ length: height }, (_, row) => ({ x, y: y + row, width, line: lines[row] ?? [] }));
}
