import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from '../abi/screen';
import type { Target } from '../target/target';
import type { Canvas } from './canvas';

const NOTICE_MS = 10_000;
const DEATHS_SHOWN = 3;

interface Notice {
  readonly text: string;
  readonly background: Color;
  readonly until: number;
}

/** What the host has to tell while a program runs. It stands for a while at the foot of the window. */
export class Notices {
  private notices: Notice[] = [];
  private deathsTold = 0;
  private toldOfLastRow = false;

  constructor(private readonly target: Target) {}

  get isEmpty(): boolean {
    return this.notices.length === 0 && this.deathsTold === this.target.journal.deaths.length;
  }

  /** Says, once, that the guest has written on the row that this window cuts off. */
  watchLastRow(canvas: Canvas, now: number): void {
    if (this.toldOfLastRow || canvas.rows >= SCREEN_ROWS) return;
    const lastRow = this.target.machine.vga.cells.subarray(-SCREEN_COLUMNS);
    if (lastRow.every((cell) => (cell & 0xff) === 0 || (cell & 0xff) === 0x20)) return;
    this.toldOfLastRow = true;
    const text = `The program's last row is hidden: it needs a window of ${SCREEN_COLUMNS}x${SCREEN_ROWS}.`;
    this.notices.push({ text, background: Color.Blue, until: now + NOTICE_MS / 3 });
  }

  draw(canvas: Canvas, now: number): void {
    const { deaths } = this.target.journal;
    for (const { message } of deaths.slice(this.deathsTold)) {
      this.notices.push({ text: message, background: Color.Red, until: now + NOTICE_MS });
    }
    this.deathsTold = deaths.length;
    if (this.notices.length === 0) return;

    this.notices = this.notices.filter(({ until }) => now < until).slice(-DEATHS_SHOWN);
    let y = canvas.rows;
    for (const { text, background } of this.notices.toReversed()) {
      for (const line of wrap(text, canvas.columns).reverse()) {
        canvas.print(0, --y, line.padEnd(canvas.columns), Color.White, background);
      }
    }
  }
}

/** Breaks at spaces, and within a word only where it is longer than a line. */
function wrap(text: string, columns: number): string[] {
  return text.match(new RegExp(`\\S.{0,${columns - 1}}(?=\\s|$)|\\S{${columns}}`, 'g')) ?? [];
}
