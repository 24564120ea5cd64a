import { type IBufferCell, Terminal } from '@xterm/headless';

/** A terminal emulator, to read our output as a real one does. */
export class Emulator {
  readonly terminal: Terminal;

  constructor(columns: number, rows: number) {
    this.terminal = new Terminal({ cols: columns, rows, allowProposedApi: true, logLevel: 'off' });
  }

  /** The public `write` only queues, on a timer. */
  print(data: string | Uint8Array): this {
    (this.terminal as unknown as { _core: { writeSync(data: unknown): void } })._core.writeSync(data);
    return this;
  }

  /** The window's rows, with no blanks at their ends. */
  lines(): string[] {
    const { active } = this.terminal.buffer;
    return Array.from({ length: this.terminal.rows }, (_, y) =>
      (active.getLine(active.baseY + y)?.translateToString() ?? '').trimEnd(),
    );
  }

  text(): string {
    return this.lines().join('\n').trimEnd();
  }

  /** A colour of -1 is the terminal's own. */
  cell(x: number, y: number): { glyph: string; foreground: number; background: number; inverse: boolean } {
    const { active } = this.terminal.buffer;
    const cell = active.getLine(active.baseY + y)?.getCell(x) as IBufferCell;
    return {
      glyph: cell.getChars() || ' ',
      foreground: cell.getFgColor(),
      background: cell.getBgColor(),
      inverse: cell.isInverse() !== 0,
    };
  }
}
