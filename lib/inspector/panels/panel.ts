import type { Target } from '../../target/target';
import type { Controls } from '../controls';
import type { RecentEvents } from '../recent-events';
import type { Rates } from '../rates';
import type { Line } from '../text';

/** What the panels look at. None of them changes it. */
export interface Subject {
  target: Target;
  controls: Controls;
  recent: RecentEvents;
  rates: Rates;
  picturesPerSecond: number;
}

export interface Panel {
  title: string;
  /** Where it had best stand if there is a choice: below the screen, or wherever lines are long. */
  prefers?: 'below' | 'width';
  /** The rows that it needs at this width, and those that it could use. */
  rows(width: number, subject: Subject): { least: number; most: number };
  lines(width: number, rows: number, subject: Subject): Line[];
}
