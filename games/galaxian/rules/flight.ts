/* The path of one alien: over the top in a half circle, then down in a wide swing at the ship. */
import { Pose } from '../art/aliens';
import { type Alien, Kind, State } from './alien';
import { clamp, DOT_HEIGHT, PX } from './field';
import { COLUMN_PITCH, type Formation } from './formation';
import type { Random } from './random';
import { cosine, sine } from './sine';

const PEEL_FRAMES = 47;
const PEEL_WIDTH = 16 * PX;

/** Below this a diver speeds up, and is past changing its mind. */
const FINAL_RUN = 184 * PX;

const ZIGZAG_AMPLITUDE = 22 * PX;
const ZIGZAG_PERIOD = 96;
const HOMING_SPEED = 6;

/** A diver banks when it moves sideways by more than this in a frame. */
const BANKING_SPEED = 5;

/** Leaves the formation toward a side: -1 for left, 1 for right. */
export function peelOff(alien: Alien, side: number): void {
  alien.enter(State.PeelingOff);
  alien.swing.amplitude = -side * PEEL_WIDTH;
  alien.swing.pivot = alien.body.x + side * PEEL_WIDTH;
  alien.swing.period = 2 * PEEL_FRAMES;
}

/** Moves along the half circle, and tells whether that is done. */
export function stepPeel(alien: Alien, formation: Formation): boolean {
  alien.age++;
  // A convoy's rows have no more room than that under the status row.
  const height = alien.kind >= Kind.Red ? DOT_HEIGHT : 3 * DOT_HEIGHT;
  alien.body.y = formation.homeY(alien) - sine(height, alien.age, 2 * PEEL_FRAMES);
  swingOn(alien);
  return alien.age === PEEL_FRAMES;
}

/** Starts a swing that carries it across where the ship is now. Escorts swing exactly as their flagship does. */
export function startDive(alien: Alien, shipX: number, random: Random): void {
  const offset = alien.leader === null ? 0 : (alien.column - alien.leader.column) * COLUMN_PITCH;
  const gap = shipX - (alien.body.x - offset);
  const width = clamp((Math.abs(gap) >> 1) + 16 * PX, 48 * PX, 112 * PX);
  startSwing(alien, gap < 0 ? width : -width, swingPeriod(alien.kind, random));
  alien.swing.homing = false;
}

/** Starts the tight, homing swing of a wave's last aliens. */
export function startZigzag(alien: Alien, shipX: number): void {
  startSwing(alien, shipX < alien.body.x ? ZIGZAG_AMPLITUDE : -ZIGZAG_AMPLITUDE, ZIGZAG_PERIOD);
  alien.swing.homing = true;
}

export function stepDive(alien: Alien, shipX: number): void {
  const swing = alien.swing;
  alien.age++;
  if (swing.homing && alien.body.y < FINAL_RUN) {
    swing.pivot += clamp(shipX - swing.pivot, -HOMING_SPEED, HOMING_SPEED);
  }
  alien.body.y += alien.body.y < FINAL_RUN ? PX : PX + (PX >> 1);
  swingOn(alien);
}

/** Sinks from the top of the field into its place. */
export function stepReturn(alien: Alien, formation: Formation): void {
  alien.body.x = formation.homeX(alien);
  alien.body.y += PX;
  alien.strike(Pose.Plunge);
  if (alien.body.y >= formation.homeY(alien)) formation.seat(alien);
}

/** Where its swing will have taken it in so many frames. */
export function xAfter(alien: Alien, frames: number): number {
  const swing = alien.swing;
  const x = swing.pivot + cosine(swing.amplitude, alien.age + frames, swing.period);
  return clamp(x, swing.leftWall, swing.rightWall);
}

function startSwing(alien: Alien, amplitude: number, period: number): void {
  alien.enter(State.Diving);
  alien.swing.amplitude = amplitude;
  alien.swing.pivot = alien.body.x - amplitude;
  alien.swing.period = period;
}

function swingPeriod(kind: Kind, random: Random): number {
  if (kind === Kind.Blue) return random.between(270, 400);
  return kind === Kind.Purple ? 200 : 270;
}

function swingOn(alien: Alien): void {
  alien.body.x = xAfter(alien, 0);
  // Looking a few frames ahead evens out rounding, which would make the pose flutter.
  const drift = xAfter(alien, 8) - alien.body.x;
  if (Math.abs(drift) <= 8 * BANKING_SPEED) alien.strike(Pose.Plunge);
  else alien.strike(drift < 0 ? Pose.BankLeft : Pose.BankRight);
}
