/** A place in a run. Faults and inputs may take no time, so the clock alone cannot name it. */
export interface Moment {
  readonly time: number;
  /** How many faults and inputs there have been. */
  readonly turn: number;
}

/** The first moment at which the clock reads `time`. */
export function firstAt(time: number): Moment {
  return { time, turn: 0 };
}

export function isBefore(a: Moment, b: Moment): boolean {
  return a.time < b.time || (a.time === b.time && a.turn < b.turn);
}

export function earlier(a: Moment, b: Moment): Moment {
  return isBefore(a, b) ? a : b;
}

export function later(a: Moment, b: Moment): Moment {
  return isBefore(a, b) ? b : a;
}
