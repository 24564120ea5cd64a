/**
 * The shared page: all that the two processes know of each other. The keyboard process writes it and the game
 * process reads it, so it needs no lock. Presses are counted, so that a tap between two frames is not lost.
 */
export class Controls {
  /** The direction that is held, and the one that was pressed last: -1 left, 1 right. */
  steer = 0;
  lastSteer = 0;
  steerPresses = 0;
  fire = false;
  firePresses = 0;
  pausePresses = 0;
  /** The last four keys that went down, a scancode in each byte and the newest lowest, for typing initials. */
  recentKeys = 0;
  keyPresses = 0;
  quit = false;
}
