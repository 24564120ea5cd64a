import { type Alien, Kind } from './alien';

/** By `Kind`. */
export const FORMATION_POINTS = [30, 40, 50, 60];
export const DIVING_POINTS = [60, 80, 100, 150];

/** For a diving flagship, by the number of escorts that it set out with. */
export const CONVOY_POINTS = [150, 200, 300];
export const WHOLE_CONVOY_POINTS = 800;

export const BONUS_SHIP_SCORE = 7000;

export function pointsFor(alien: Alien): number {
  if (!alien.flying) return FORMATION_POINTS[alien.kind];
  if (alien.kind !== Kind.Flagship) return DIVING_POINTS[alien.kind];
  return alien.escortsLost === 2 ? WHOLE_CONVOY_POINTS : CONVOY_POINTS[alien.escorts];
}
