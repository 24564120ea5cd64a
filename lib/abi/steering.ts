/** How long a direction key stays down. Most terminals tell only of presses, so the host makes releases up. */
export enum Steering {
  /** Exactly while it is held. */
  Exact,
  /** While it repeats. */
  Hold,
  /** Until another key is pressed. */
  Latch,
}
