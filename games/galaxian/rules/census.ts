import { type Alien, Kind, State } from './alien';

const LAST_ROW = 5;
const FEW = 3;

/** What the rules need to know of the aliens as a whole. */
export class Census {
  alive = 0;
  attacking = 0;
  flagships = 0;
  /** Out of the formation, and not part of a convoy. */
  loneFliers = 0;
  convoyIsOut = false;
  /** How many of the formation's rows are empty, from the bottom up. */
  emptyRows = 0;
  /** The end of a wave: divers no longer return to the formation. */
  frantic = false;

  take(aliens: Alien[]): void {
    let seated = 0;
    let lowestRow = 0;
    this.alive = 0;
    this.attacking = 0;
    this.flagships = 0;
    this.loneFliers = 0;
    this.convoyIsOut = false;
    for (const alien of aliens) {
      if (alien.state === State.Gone) continue;
      this.alive++;
      if (alien.kind === Kind.Flagship) this.flagships++;
      if (alien.state === State.InFormation) {
        seated++;
        lowestRow = alien.row;
      } else this.countFlier(alien);
    }
    this.emptyRows = LAST_ROW - lowestRow;
    // The two top rows hold no blue or purple.
    this.frantic = seated <= FEW || lowestRow < 2;
  }

  private countFlier(alien: Alien): void {
    if (alien.attacking) this.attacking++;
    if (alien.kind === Kind.Flagship || alien.leader !== null) this.convoyIsOut = true;
    else this.loneFliers++;
  }
}
