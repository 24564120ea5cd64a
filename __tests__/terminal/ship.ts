const SHIP_ROW = 23;
/** The ship's wings and tail. */
const SHIP = /█▀▀▀█/;

/** Where the player's ship is in the lines of an 80-column window, unless it is dead or hidden. */
export function shipColumn(lines: string[]): number | undefined {
  return SHIP.exec(lines[Math.min(SHIP_ROW, lines.length - 1)])?.index;
}
