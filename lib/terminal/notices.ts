import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from '../abi/screen';
import type { Target } from '../target/target';
import type { Canvas } from './canvas';
import type { Overlay } from './overlay';

interface Kind {
  readonly background: Color;
  readonly milliseconds: number;
}

const DEATH: Kind = { background: Color.Red, milliseconds: 10_000 };
const WARNING: Kind = { background: Color.Brown, milliseconds: 10_000 };
const HINT: Kind = { background: Color.Blue, milliseconds: 4000 };
/** Where there is no room for all, the earlier of these come first. */
const KINDS = [DEATH, WARNING, HINT];

const MOST_NOTICES = 3;
/** The share of the window's rows that notices may cover. */
const SHARE = { running: 1 / 3, held: 1 / 2 };
const CUT_SHORT = '... (the rest is printed on exit)';

interface Notice {
  readonly text: string;
  readonly kind: Kind;
  /** Its time starts when it is first drawn. */
  until?: number;
}

/** What the host has to tell while a program runs. It stands for a while at the foot of the window. */
export class Notices {
  /** By kind, and then newest first. */
  private notices: Notice[] = [];
  private deathsTold = 0;
  private warningsTold = 0;
  private readonly hintsGiven = new Set<string>();
  private prompt?: string;

  constructor(
    private readonly target: Target,
    private readonly overlay?: Overlay,
  ) {}

  get isEmpty(): boolean {
    this.readJournal();
    return this.notices.length === 0;
  }

  /** Each hint is given once. */
  hint(text: string): void {
    if (!this.hintsGiven.has(text)) this.add(text, HINT);
    this.hintsGiven.add(text);
  }

  /** From now on the notices stay, with this line below them. */
  holdWith(prompt: string): void {
    this.prompt = prompt;
  }

  /** Says that the guest has written on the rows that this window cuts off. */
  watchLastRows(canvas: Canvas): void {
    const hidden = this.target.machine.vga.cells.subarray(canvas.rows * SCREEN_COLUMNS);
    if (hidden.every((cell) => (cell & 0xff) === 0 || (cell & 0xff) === 0x20)) return;
    this.hint(`The program's last row is hidden: it needs a window of ${SCREEN_COLUMNS}x${SCREEN_ROWS}.`);
  }

  /** They are stacked upwards from just above row `foot`. */
  draw(canvas: Canvas, foot: number, now: number): void {
    if (this.isEmpty && !this.prompt) return;
    if (!this.prompt) this.notices = this.notices.filter(({ until = Infinity }) => now < until);
    let y = foot;
    const top = y - Math.floor(canvas.rows * (this.prompt ? SHARE.held : SHARE.running));
    const printAbove = (line: string, background: Color): void =>
      canvas.print(0, --y, line.padEnd(canvas.columns), Color.White, background);

    if (this.prompt) printAbove(this.prompt, HINT.background);
    for (const notice of this.notices) {
      notice.until ??= now + notice.kind.milliseconds;
      const lines = shorten(wrap(notice.text, canvas.columns), y - top);
      for (const line of lines.reverse()) printAbove(line, notice.kind.background);
    }
  }

  /** A debugger may have gone back to before what was told. Then it is told again when it happens again. */
  private readJournal(): void {
    const { deaths, warnings } = this.target.journal;
    if (deaths.length < this.deathsTold || warnings.length < this.warningsTold) this.notices = [];
    if (!this.overlay?.tellsJournal) {
      for (const message of warnings.slice(this.warningsTold)) this.add(message, WARNING);
      for (const { message } of deaths.slice(this.deathsTold)) this.add(message, DEATH);
    }
    this.deathsTold = deaths.length;
    this.warningsTold = warnings.length;
  }

  private add(text: string, kind: Kind): void {
    this.notices = [{ text, kind }, ...this.notices]
      .sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind))
      .slice(0, MOST_NOTICES);
  }
}

/** Breaks at newlines and spaces, and within a word only where it is longer than a line. */
function wrap(text: string, columns: number): string[] {
  const line = `^.{1,${columns}}(?=\\s|$)|\\S.{0,${columns - 1}}(?=\\s|$)|\\S{${columns}}`;
  return text.match(new RegExp(line, 'gm')) ?? [];
}

function shorten(lines: string[], room: number): string[] {
  if (lines.length <= room) return lines;
  return room < 2 ? [] : [...lines.slice(0, room - 1), CUT_SHORT];
}
