import { SCREEN_ROWS } from '../abi/screen';
import type { Target } from '../target/target';
import type { Canvas } from './canvas';
import { centreScreen, copyScreen, drawTooSmall, FEWEST_ROWS, screenFits } from './compose';
import type { Notices } from './notices';
import type { Overlay, Position } from './overlay';

/** The game has nothing but sky here, on any of its pages. It does not need its last row either. */
const GAME_SPARE_ROW = 17;

/** Everything that is in a picture: the machine's screen, the overlay and the host's notices. */
export class Scene {
  /** When each picture of the last second was drawn. */
  private readonly drawnAt: number[] = [];
  private readonly vgaBytes: Buffer;
  /** The last picture's canvas, and what was in VGA memory then. */
  private lastCanvas?: Canvas;
  private hadNotices = false;
  /** Where the machine's screen was in the last picture, and which of its rows was left out. */
  private screen: Position = { x: 0, y: 0 };
  private skippedRow = Infinity;
  private readonly lastVgaBytes: Buffer;

  constructor(
    private readonly target: Target,
    private readonly notices: Notices,
    private readonly overlay: Overlay | undefined,
    private readonly isGame: boolean,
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

  /** The place on the machine's screen of a cell of the window. It may lie beyond the screen. */
  onScreen({ x, y }: Position): Position {
    const row = y - this.screen.y;
    return { x: x - this.screen.x, y: row < this.skippedRow ? row : row + 1 };
  }

  draw(canvas: Canvas, now: number): void {
    this.lastCanvas = canvas;
    this.vgaBytes.copy(this.lastVgaBytes);
    canvas.clear();
    if (!screenFits(canvas)) return drawTooSmall(canvas, this.isGame ? 'Q' : 'Ctrl+C');
    this.screen = this.overlay?.placeScreen(canvas.columns, canvas.rows) ?? centreScreen(canvas);
    this.skippedRow = this.isGame && canvas.rows === FEWEST_ROWS ? GAME_SPARE_ROW : Infinity;
    copyScreen(this.target.machine.vga, canvas, this.screen, this.skippedRow);
    this.overlay?.draw(canvas, this.screen, this.countPicture(now));
    if (!this.isGame) this.notices.watchLastRows(canvas);
    this.notices.draw(canvas, this.footOfNotices(canvas), now);
    this.hadNotices = !this.notices.isEmpty;
  }

  /** In a short window the ship is on the last row, which a notice must not cover. */
  private footOfNotices({ rows }: Canvas): number {
    if (this.isGame && !this.overlay && rows < SCREEN_ROWS) return GAME_SPARE_ROW + 1;
    return rows - (this.overlay?.footRows ?? 0);
  }

  private countPicture(now: number): number {
    const { drawnAt } = this;
    drawnAt.push(now);
    while (now - drawnAt[0] > 1000) drawnAt.shift();
    return drawnAt.length > 1 ? Math.round(((drawnAt.length - 1) * 1000) / (now - drawnAt[0] || 1)) : 0;
  }
}
