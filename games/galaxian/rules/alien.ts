import { ALIEN_SPRITES, Pose } from '../art/aliens';
import { Body } from './body';
import { LEFT_WALL, RIGHT_WALL } from './field';

export enum Kind {
  Blue,
  Purple,
  Red,
  Flagship,
}

/** An alien goes round these from `InFormation` to `Returning`, until it is shot. */
export enum State {
  Gone,
  InFormation,
  PeelingOff,
  Diving,
  Returning,
}

/** The sideways part of a flight: a pendulum that starts at one end, `amplitude` from `pivot`. */
class Swing {
  pivot = 0;
  /** Positive if it starts on the right. */
  amplitude = 0;
  /** Frames for there and back. */
  period = 1;
  /** Whether the pivot follows the ship. */
  homing = false;
  /** Narrower for the members of a convoy, which keep their distances at the field's edge. */
  leftWall = LEFT_WALL;
  rightWall = RIGHT_WALL;
}

export class Alien {
  state = State.Gone;
  readonly body: Body;
  readonly swing = new Swing();
  /** Frames since the state began. */
  age = 0;
  /** The flagship that it escorts. */
  leader: Alien | null = null;
  /** A flagship's escorts: how many set out with it, and how many of those were shot. */
  escorts = 0;
  escortsLost = 0;

  constructor(
    readonly kind: Kind,
    readonly row: number,
    readonly column: number,
  ) {
    this.body = new Body(ALIEN_SPRITES[kind][Pose.WingsUp]);
  }

  get attacking(): boolean {
    return this.state === State.PeelingOff || this.state === State.Diving;
  }

  get flying(): boolean {
    return this.state > State.InFormation;
  }

  enter(state: State): void {
    this.state = state;
    this.age = 0;
  }

  strike(pose: Pose): void {
    this.body.sprite = ALIEN_SPRITES[this.kind][pose];
  }

  /** From now on it flies alone. */
  leaveConvoy(): void {
    this.leader = null;
    this.escorts = 0;
    this.escortsLost = 0;
    this.swing.leftWall = LEFT_WALL;
    this.swing.rightWall = RIGHT_WALL;
  }
}
