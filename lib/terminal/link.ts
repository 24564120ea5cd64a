/*
 * Between us and the player's eyes lie buffers (the pty's, ssh's, tmux's) that hold many seconds of pictures.
 * So a few times a second we ask the terminal for its status. The answer is a receipt for all that was sent
 * before, and the later it comes, the fewer pictures go out while we wait for the next.
 * Times are in milliseconds.
 */
import { FRAME_RATE } from '../abi/screen';
import type { Tty } from './tty';

const STATUS_REQUEST = '\x1b[5n';
const REQUEST_INTERVAL = 200;
/** A receipt that takes this many beats longer than the fastest one has stood in a queue. */
const QUEUE_BEATS = 6;
/** With each receipt the fastest is forgotten by this much, for a link can become slower for good. */
const DRIFT_BEATS = 0.1;
/** A receipt that takes this long may have been lost, so we ask again. */
const LOST_AFTER = 3000;
/** A terminal that has not answered by now never does. */
const MUTE_AFTER = 1000;
const MAX_PICTURES_AHEAD = 30;
/** Under a cap, a picture may be this early or late without moving those after it. */
const JITTER = 1000 / FRAME_RATE / 2;

/** The way to the terminal. It never blocks, and says when a picture would only queue up. */
export class Link {
  /** What the terminal would not take yet. */
  private backlog: Uint8Array = new Uint8Array();
  private firstRequestAt = Infinity;
  private lastRequestAt = -Infinity;
  private receiptsOwed = 0;
  /** Waiting is counted in beats, so that time which a busy host has lost is not blamed on the link. */
  private beatsWaited = 0;
  private fastestReceipt = Infinity;
  private picturesAhead = 0;
  private picturesAllowed = MAX_PICTURES_AHEAD;
  private nextPictureAt = 0;
  /** How long the last receipt took. */
  lag = 0;

  /** Receipts tell nothing of what lies beyond tmux, which answers for itself. Only `maxFps` helps there. */
  constructor(
    private readonly tty: Tty,
    private readonly maxFps = Infinity,
  ) {}

  send(text: string): void {
    const bytes = Buffer.from(text);
    this.backlog = this.backlog.length > 0 ? Buffer.concat([this.backlog, bytes]) : bytes;
    this.flush();
  }

  /** Whether a picture sent now would be seen soon. To be asked once a beat. */
  isClear(now: number): boolean {
    this.beatsWaited++;
    if (!this.flush() || now < this.nextPictureAt - JITTER) return false;
    if (!this.answers || this.receiptsOwed === 0) return true;
    if (now - this.lastRequestAt >= LOST_AFTER) {
      this.receiptsOwed = this.picturesAllowed = 0;
      this.send(this.request(now));
    }
    return this.picturesAhead < this.picturesAllowed;
  }

  sendPicture(text: string, now: number): void {
    const congested = this.picturesAllowed < MAX_PICTURES_AHEAD;
    const ask = this.receiptsOwed === 0 && (congested || now - this.lastRequestAt >= REQUEST_INTERVAL);
    this.picturesAhead++;
    this.nextPictureAt = Math.max(this.nextPictureAt, now - JITTER) + 1000 / this.maxFps;
    this.send(ask ? text + this.request(now) : text);
  }

  onReceipt(): void {
    if (this.receiptsOwed === 0) return;
    this.receiptsOwed--;
    const delay = this.beatsWaited;
    this.lag = Math.min(MUTE_AFTER, (delay * 1000) / FRAME_RATE);
    this.fastestReceipt = Math.min(this.fastestReceipt + DRIFT_BEATS, delay);
    const queued = delay > this.fastestReceipt + QUEUE_BEATS;
    const allowed = queued ? this.picturesAllowed >> 2 : this.picturesAllowed + 1;
    // Never none: a busy host may come to its next picture before it has read a receipt that is there.
    this.picturesAllowed = Math.min(MAX_PICTURES_AHEAD, Math.max(1, allowed));
  }

  /** Sends the last text. Whatever the terminal says before its receipt was meant for us, not for the shell. */
  sendFarewell(text: string, now: number): void {
    this.send(this.isMute(now) ? text : text + this.request(now));
  }

  /** Whether all has been written, and no answer is on its way. */
  isSettled(now: number): boolean {
    return this.flush() && (this.receiptsOwed === 0 || this.isMute(now));
  }

  private get answers(): boolean {
    return this.fastestReceipt < Infinity;
  }

  private isMute(now: number): boolean {
    return !this.answers && now - this.firstRequestAt >= MUTE_AFTER;
  }

  private request(now: number): string {
    this.firstRequestAt = Math.min(this.firstRequestAt, now);
    this.lastRequestAt = now;
    this.receiptsOwed++;
    this.picturesAhead = this.beatsWaited = 0;
    return STATUS_REQUEST;
  }

  /** Writes what it can of the backlog, and tells whether that was all of it. */
  private flush(): boolean {
    if (this.backlog.length > 0) this.backlog = this.backlog.subarray(this.tty.write(this.backlog));
    return this.backlog.length === 0;
  }
}
