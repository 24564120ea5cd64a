import { FRAME_RATE } from '../abi/screen';
import type { Target } from '../target/target';
import { type Snapshot, takeSnapshot } from './snapshot';
import { isLandmark } from './story';

const SPEEDS = [1, 1 / 4, 1 / 16];

/** A step of one frame holds up the keys, so it stops short if the host takes longer than this. */
const LONGEST_STEP_MS = 1000;
const STEP_SLICE = 2000;

/** Pause, slow motion and steps. They decide when the machine runs, and never what it does. */
export class Controls {
  /** Running until the next fork, fault or shared-memory call. */
  seeking = false;
  /** The process that was killed on the way to this pause, as it was then. */
  victim: Snapshot | undefined;
  private slowness = 0;

  constructor(
    private readonly target: Target,
    public paused: boolean,
  ) {
    target.journal.listen((event) => {
      if (this.seeking && (isLandmark(event) || target.ended)) {
        this.pause();
        target.requestStop();
      }
      if (event.event === 'kill' && this.paused) this.victim = takeSnapshot(target, event.eip);
    });
  }

  get speed(): number {
    return this.paused ? 0 : SPEEDS[this.slowness];
  }

  /** Running to the next event counts too: it is mostly over at once, and panels should not jump about. */
  get stepping(): boolean {
    return this.paused || this.seeking;
  }

  togglePause(): void {
    if (this.paused) this.resume();
    else this.pause();
  }

  nextSpeed(): void {
    this.slowness = (this.slowness + 1) % SPEEDS.length;
    this.resume();
  }

  stepInstruction(): void {
    this.pause();
    this.target.step();
  }

  /** Runs up to the next retrace. */
  stepFrame(): void {
    const { clock } = this.target.machine;
    let frame = Math.floor(clock.seconds * FRAME_RATE);
    while (clock.timeAt(frame / FRAME_RATE) <= clock.now) frame++;
    this.pause();
    const [end, deadline] = [clock.timeAt(frame / FRAME_RATE), performance.now() + LONGEST_STEP_MS];
    while (clock.now < end && !this.target.ended && performance.now() < deadline) {
      this.target.runUntil(Math.min(end, clock.now + STEP_SLICE) / clock.instructionsPerSecond);
    }
  }

  /** The machine runs in real time meanwhile, because the event may wait for a key. */
  runToLandmark(): void {
    this.resume();
    this.seeking = true;
  }

  private pause(): void {
    this.paused = true;
    this.seeking = false;
    this.victim = undefined;
  }

  private resume(): void {
    this.paused = false;
    this.victim = undefined;
  }
}
