/*
 * The table as it lies in NVRAM. Saved files hold these words, so the layout can only grow.
 *
 *   0-14  five entries, best first: score, initials, number of the game
 *   15    number of the latest game
 *   16    the initials entered last
 *
 * The best score is word 0, which is what the host protects when two games save at the same moment.
 */
export const TABLE_SIZE = 5;
export const NOT_RANKED = TABLE_SIZE;

const ENTRY_WORDS = 3;
const SCORE = 0;
const INITIALS = 1;
const GAME = 2;
const LATEST_GAME = 15;
const LAST_INITIALS = 16;
const WORDS = 17;

const UNNUMBERED = -1;
const GAME_NUMBERS = 1000000000;

/** The best five. The game being played is in the table from its first points, and climbs as it scores. */
export class HighScores {
  readonly words = new Int32Array(WORDS);
  /** Whether the current game has changed since the last `merge`. */
  unsaved = false;
  /** The current game's entry. Its number tells it from those of other games, in this run or another. */
  private game = UNNUMBERED;
  private score = 0;
  initials = 0;

  scoreAt(rank: number): number {
    return this.words[rank * ENTRY_WORDS + SCORE];
  }

  initialsAt(rank: number): number {
    return this.words[rank * ENTRY_WORDS + INITIALS];
  }

  /** The current game's place from 0, or `NOT_RANKED`. */
  get rank(): number {
    let rank = 0;
    while (rank < TABLE_SIZE && this.gameAt(rank) !== this.game) rank++;
    return rank;
  }

  startGame(): void {
    this.game = UNNUMBERED;
    this.score = 0;
    this.initials = this.words[LAST_INITIALS];
  }

  /** Takes effect at the next `merge`. */
  update(score: number, initials: number): void {
    this.score = score;
    this.initials = initials;
    this.unsaved = true;
  }

  /** Puts the current game into the words, which may have just been read again and hold another run's news. */
  merge(): void {
    const changed = this.unsaved;
    this.unsaved = false;
    if (this.score === 0) return;
    // A higher score under our number is that of another run, which took the number at the same moment.
    const taken = this.rank !== NOT_RANKED && this.scoreAt(this.rank) > this.score;
    if (this.game === UNNUMBERED || taken) this.takeNumber();
    if (changed) this.words[LAST_INITIALS] = this.initials;
    let rank = this.rank;
    for (; rank > 0 && this.scoreAt(rank - 1) < this.score; rank--) {
      this.put(rank, this.scoreAt(rank - 1), this.initialsAt(rank - 1), this.gameAt(rank - 1));
    }
    this.put(rank, this.score, this.initials, this.game);
  }

  private takeNumber(): void {
    let latest = this.words[LATEST_GAME];
    for (let rank = 0; rank < TABLE_SIZE; rank++) latest = Math.max(latest, this.gameAt(rank));
    this.game = (latest % GAME_NUMBERS) + 1;
    this.words[LATEST_GAME] = this.game;
  }

  private gameAt(rank: number): number {
    return this.words[rank * ENTRY_WORDS + GAME];
  }

  private put(rank: number, score: number, initials: number, game: number): void {
    if (rank === NOT_RANKED) return;
    this.words[rank * ENTRY_WORDS + SCORE] = score;
    this.words[rank * ENTRY_WORDS + INITIALS] = initials;
    this.words[rank * ENTRY_WORDS + GAME] = game;
  }
}
