import { Color } from '../abi/screen';
import { IDLE_PID } from '../target/target';
import type { Canvas } from '../terminal/canvas';

export interface Span {
  text: string;
  color: Color;
  background?: Color;
}

export type Line = Span[];

const PROCESS_COLORS = [
  Color.LightGreen,
  Color.LightCyan,
  Color.LightRed,
  Color.LightBlue,
  Color.Brown,
  Color.Cyan,
  Color.Green,
];

export const span = (text: string, color: Color, background?: Color): Span => ({ text, color, background });
export const label = (text: string): Span => span(text, Color.LightGray);
export const value = (text: string | number): Span => span(`${text}`, Color.White);
export const heading = (text: string): Span => span(text, Color.LightCyan);
/** For dots and rules. A projector loses it, so nothing that has to be read is faint. */
export const faint = (text: string): Span => span(text, Color.DarkGray);

/** A process has the same colour in every panel. */
export function colorOf(pid: number): Color {
  if (pid === IDLE_PID) return Color.LightGray;
  return PROCESS_COLORS[pid === 1 ? 0 : 1 + ((pid + 1) % (PROCESS_COLORS.length - 1))];
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function hexDigits(number: number, digits: number): string {
  return (number >>> 0).toString(16).toUpperCase().padStart(digits, '0');
}

export function widthOf(line: Line): number {
  return line.reduce((width, { text }) => width + text.length, 0);
}

export function pad(line: Line, width: number): Line {
  return [...line, label(' '.repeat(Math.max(0, width - widthOf(line))))];
}

/** Sets items side by side, `gap` apart, on as many lines as that takes. */
export function flow(items: Line[], width: number, gap = 2): Line[] {
  const lines: Line[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last && widthOf(last) + gap + widthOf(item) <= width) last.push(label(' '.repeat(gap)), ...item);
    else lines.push([...item]);
  }
  return lines;
}

export function wrap(text: string, width: number, color = Color.LightGray, background?: Color): Line[] {
  const words = text.match(new RegExp(`\\S{1,${width}}`, 'g')) ?? [];
  const lines = flow(
    words.map((word) => [span(word, color)]),
    width,
    1,
  );
  return lines.map((line) => [
    span(
      line
        .map((it) => it.text)
        .join('')
        .padEnd(width),
      color,
      background,
    ),
  ]);
}

/** At most `rows` lines. If some have to go, the last one says so. */
export function limit(lines: Line[], rows: number, sumUp: (count: number) => string): Line[] {
  if (lines.length <= rows) return lines;
  return [...lines.slice(0, Math.max(0, rows - 1)), [label(sumUp(lines.length - rows + 1))]];
}

/** Fills exactly `width` cells. */
export function drawLine(canvas: Canvas, x: number, y: number, width: number, line: Line): void {
  let used = 0;
  for (const { text, color, background } of pad(line, width)) {
    canvas.print(x + used, y, text.slice(0, Math.max(0, width - used)), color, background);
    used += text.length;
  }
}
