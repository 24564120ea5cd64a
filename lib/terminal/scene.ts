import type { Target } from '../target/target';
import type { Canvas } from './canvas';
import { centreScreen, copyScreen, drawTooSmall, screenFits } from './compose';
import type { Notices } from './notices';
import type { Overlay } from './overlay';

/** Everything that is in a picture: the machine's screen, the overlay and the host's notices. */
export class Scene {
  /** When each picture of the last second was drawn. */
  private readonly drawnAt: number[] = [];
  private readonly vgaBytes: Buffer;
  /** The last picture's canvas, and what was in VGA memory then. */
  private lastCanvas?: Canvas;
  private hadNotices = false;
  private readonly lastVgaBytes: Buffer;

  /** `needsLastRow`: the program may need all 25 rows, which the game does not. */
  constructor(
    private readonly target: Target,
    private readonly notices: Notices,
    private readonly overlay: Overlay | undefined,
    private readonly needsLastRow: boolean,
  ) {
    const { buffer, byteOffset, byteLength } = target.machine.vga.cells;
    this.vgaBytes = Buffer.from(buffer, byteOffset, byteLength);
    this.lastVgaBytes = Buffer.alloc(byteLength);
  }

  /** Whether drawing would leave the canvas as it is. It makes a still picture cost next to nothing. */
  isOn(canvas: Canvas): boolean {
    const isPlain = !this.overlay && !this.hadNotices && this.notices.isEmpty;
    return isPlain && canvas === this.lastCanvas && this.vgaBytes.equals(this.lastVgaBytes);
  }

  draw(canvas: Canvas, now: number): void {
    this.lastCanvas = canvas;
    this.vgaBytes.copy(this.lastVgaBytes);
    canvas.clear();
    if (!screenFits(canvas)) return drawTooSmall(canvas);
    const screen = this.overlay?.placeScreen(canvas.columns, canvas.rows) ?? centreScreen(canvas);
    copyScreen(this.target.machine.vga, canvas, screen);
    this.overlay?.draw(canvas, screen, this.countPicture(now));
    if (this.needsLastRow) this.notices.watchLastRow(canvas);
    this.notices.draw(canvas, now);
    this.hadNotices = !this.notices.isEmpty;
  }

  private countPicture(now: number): number {
    const { drawnAt } = this;
    drawnAt.push(now);
    while (now - drawnAt[0] > 1000) drawnAt.shift();
    return drawnAt.length > 1 ? Math.round(((drawnAt.length - 1) * 1000) / (now - drawnAt[0] || 1)) : 0;
  }
}
