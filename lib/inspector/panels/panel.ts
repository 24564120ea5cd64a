import type { Subject } from '../subject';
import type { Line } from '../text';

export interface Panel {
  title(subject: Subject): string;
  /** Where it had best stand if there is a choice: below the screen, or wherever lines are long. */
  prefers?: 'below' | 'width';
  /** The rows that it needs at this width, and those that it could use. With `most` 0 it is left out. */
  rows(width: number, subject: Subject): { least: number; most: number };
  lines(width: number, rows: number, subject: Subject): Line[];
}

export const exactly = (rows: number): { least: number; most: number } => ({ least: rows, most: rows });
