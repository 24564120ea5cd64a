import { Canvas } from './canvas';
import { Link } from './link';
import { Display } from './output/display';
import type { Looks } from './output/looks';
import type { Tty } from './tty';

/** How long to wait for a stalled terminal to take the text that restores it. */
const FAREWELL_MS = 3000;
const POLL_MS = 2;
/** Set for Chinese, Japanese or Korean, a terminal may give these two cells each; not set for UTF-8, more. */
const SAMPLE_GLYPHS = '█·';
/** Writes them at the start of row 2, asks where the cursor is, and wipes them. */
const MEASURE = `\x1b[2H${SAMPLE_GLYPHS}\x1b[6n\x1b[2K`;

/** The terminal's window, from entering its alternate screen to leaving it. */
export class Window {
  /** What `show` will show. It always has the window's size. */
  canvas: Canvas;
  readonly link: Link;
  private readonly display: Display;
  private needsClearing = false;
  private isMeasuring = false;

  constructor(
    private readonly tty: Tty,
    private readonly looks: Looks,
    maxFps?: number,
  ) {
    this.canvas = new Canvas(tty.columns, tty.rows);
    this.link = new Link(tty, maxFps);
    this.display = new Display(tty.columns, tty.rows, looks);
    this.link.send(this.display.enter());
  }

  /** Asks how wide the terminal's glyphs are. The answer is to be given to `onMeasure`. */
  measureGlyphs(): void {
    this.isMeasuring = true;
    this.link.send(MEASURE);
  }

  onMeasure(cells: number): void {
    if (this.isMeasuring && cells > SAMPLE_GLYPHS.length) {
      this.looks.fallBackToAscii();
      this.invalidate();
    }
    this.isMeasuring = false;
  }

  reportMouse(wanted: boolean): void {
    const text = this.display.reportMouse(wanted);
    if (text) this.link.send(text);
  }

  /** Takes on the terminal's size, and forgets what it shows. */
  invalidate(): void {
    this.canvas = new Canvas(this.tty.columns, this.tty.rows);
    this.needsClearing = true;
  }

  show(now: number): void {
    const { canvas, display } = this;
    const clearing = this.needsClearing ? display.reset(canvas.columns, canvas.rows) : '';
    this.needsClearing = false;
    const text = clearing + display.paint(canvas);
    if (text) this.link.sendPicture(text, now);
  }

  /** Restores the terminal's modes, prints `lastWords`, and waits until it has nothing more to say to us. */
  async leave(lastWords: string, giveUp: () => boolean): Promise<void> {
    const began = performance.now();
    this.link.sendFarewell(this.display.leave() + lastWords, began);
    for (let now = began; now - began < FAREWELL_MS; now = performance.now()) {
      if (this.link.isSettled(now) || giveUp()) return;
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  }

  /** Restores the terminal's modes when there is no time to wait. */
  abandon(): void {
    this.link.send(this.display.leave());
  }
}
