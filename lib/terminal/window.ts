import { Canvas } from './canvas';
import { Link } from './link';
import { Display } from './output/display';
import type { Looks } from './output/looks';
import type { Tty } from './tty';

/** How long to wait for a stalled terminal to take the text that restores it. */
const FAREWELL_MS = 3000;
const POLL_MS = 2;

/** The terminal's window, from entering its alternate screen to leaving it. */
export class Window {
  /** What `show` will show. It always has the window's size. */
  canvas: Canvas;
  readonly link: Link;
  private readonly display: Display;
  private needsClearing = false;

  constructor(
    private readonly tty: Tty,
    looks: Looks,
  ) {
    this.canvas = new Canvas(tty.columns, tty.rows);
    this.link = new Link(tty);
    this.display = new Display(tty.columns, tty.rows, looks);
    this.link.send(this.display.enter());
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
