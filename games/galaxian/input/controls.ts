export const CONTROLS_PAGE = 0;
/** As an address for `shmat`. */
export const ANYWHERE = 0;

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
  autoFirePresses = 0;
  soundPresses = 0;
  /** Shift with an arrow fires, but starts no game. */
  shiftFire = false;
  shiftFirePresses = 0;
  /** The mouse was used more lately than a direction key. */
  mouseSteers = false;
  mouseColumn = 0;
  mouseIsDown = false;
  /** Only without `yield`: the keyboard process sets it as its turn ends, and the game process clears it. */
  keyboardRests = false;
}
