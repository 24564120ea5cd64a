import { EventEmitter } from 'node:events';
import type { Canvas } from '../canvas';
import { openScreen, type Screen } from './blessed-screen';
import type { Look, Looks } from './looks';
import { shorten } from './shorten';

/** Focus reports, bracketed paste and the kitty keyboard protocol, and a question whether it has that. */
const MODES_ON = '\x1b[?1004h\x1b[?2004h\x1b[>15u\x1b[?u';
const MODES_OFF = '\x1b[<u\x1b[?2004l\x1b[?1004l';
/** Reports of the button and of all motion, in SGR's form where the terminal has it. */
const MOUSE_ON = '\x1b[?1000h\x1b[?1003h\x1b[?1006h';
const MOUSE_OFF = '\x1b[?1003l\x1b[?1000l\x1b[?1006l';
/** A terminal that knows these shows what lies between them all at once. */
const PICTURE_START = '\x1b[?2026h';
const PICTURE_END = '\x1b[?2026l';
/** blessed would send this on leaving, whatever the user had chosen. */
const STOP_BLINKING = '\x1b[?12l';
const NO_SCROLL_REGION = '\x1b[r';
/** Undoes what another program may have left: its pen, its character set, and a cursor that shows. */
const TIDY_UP = '\x1b[m\x1b(B\x1b[?25l';

/** In xterm these reach a little into the cells beside them, where a sprite would leave a trail. */
const BLEEDING_GLYPHS = new Set('█▀▄▌▐');

const DEFAULT_COLOR = 0x1ff;
const INVERSE = 8 << 18;
const UNKNOWN_CELL = -1;

/** Stands in for the terminal, so that blessed can never block on it. */
class Recorder extends EventEmitter {
  readonly isTTY = true;
  readonly writable = true;
  text = '';

  constructor(
    public columns: number,
    public rows: number,
  ) {
    super();
  }

  write(text: string): void {
    this.text += text;
  }
}

/** A blessed screen that shows canvases. Each method returns the text that the terminal has to be sent. */
export class Display {
  private readonly recorder: Recorder;
  private readonly screen: Screen;
  /** Each cell's character and attribute as blessed has them, which is far quicker to compare with. */
  private shown: Int32Array;
  private reportsMouse = false;

  constructor(
    columns: number,
    rows: number,
    private readonly looks: Looks,
  ) {
    this.recorder = new Recorder(columns, rows);
    this.shown = new Int32Array(columns * rows).fill(UNKNOWN_CELL);
    this.screen = openScreen(this.recorder);
  }

  enter(): string {
    return this.takeText() + NO_SCROLL_REGION + MODES_ON;
  }

  /** Empty if the terminal does as is wanted already. */
  reportMouse(wanted: boolean): string {
    if (wanted === this.reportsMouse) return '';
    this.reportsMouse = wanted;
    return wanted ? MOUSE_ON : MOUSE_OFF;
  }

  /** Clears the window, so that the next picture is painted whole. */
  reset(columns: number, rows: number): string {
    Object.assign(this.recorder, { columns, rows }).emit('resize');
    this.shown = new Int32Array(columns * rows).fill(UNKNOWN_CELL);
    return TIDY_UP + this.takeText() + NO_SCROLL_REGION;
  }

  /** Empty if the terminal shows this picture already. */
  paint(canvas: Canvas): string {
    for (let y = 0; y < canvas.rows; y++) this.copyRow(canvas, y);
    this.screen.draw(0, canvas.rows - 1);
    const drawing = this.takeText();
    return drawing && PICTURE_START + shorten(drawing) + PICTURE_END;
  }

  leave(): string {
    this.screen.destroy();
    return this.reportMouse(false) + MODES_OFF + this.takeText().replace(STOP_BLINKING, '');
  }

  private copyRow({ characters, attributes, columns }: Canvas, y: number): void {
    const { shown } = this;
    const line = this.screen.lines[y];
    for (let x = 0, i = y * columns; x < columns; x++, i++) {
      const cell = (characters[i] << 8) | attributes[i];
      if (cell === shown[i]) continue;
      shown[i] = cell;
      const look = this.looks.of(characters[i], attributes[i]);
      if (BLEEDING_GLYPHS.has(line[x][1])) this.wipeBeside(x, y);
      line[x][0] = blessedStyle(look);
      line[x][1] = look.glyph;
      line.dirty = true;
    }
  }

  /** Has a cell's neighbours written again, though they have not changed, unless they would bleed themselves. */
  private wipeBeside(x: number, y: number): void {
    const line = this.screen.olines[y];
    for (const cell of [line[x - 1], line[x + 1]]) if (cell && !BLEEDING_GLYPHS.has(cell[1])) cell[1] = '';
  }

  private takeText(): string {
    const { text } = this.recorder;
    this.recorder.text = '';
    return text;
  }
}

function blessedStyle({ foreground = DEFAULT_COLOR, background = DEFAULT_COLOR, inverse }: Look): number {
  return (inverse ? INVERSE : 0) | (foreground << 9) | background;
}
