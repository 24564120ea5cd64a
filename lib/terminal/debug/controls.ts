import { FRAME_RATE } from '../../abi/screen';
import type { Kernel } from '../../kernel/kernel';
import { isLandmark } from './story';

const SPEEDS = [1, 1 / 4, 1 / 16];

/** Pause, slow motion and steps. They decide when the machine runs, and never what it does. */
export class Controls {
  /** Running until the next fork, fault or shared-memory call. */
  seeking = false;
  private slowness = 0;

  constructor(
    private readonly kernel: Kernel,
    public paused: boolean,
  ) {
    kernel.events.listen((event) => {
      if (!this.seeking || !isLandmark(event)) return;
      this.pause();
      kernel.requestStop();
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
    if (this.paused) this.paused = false;
    else this.pause();
  }

  nextSpeed(): void {
    this.slowness = (this.slowness + 1) % SPEEDS.length;
    this.paused = false;
  }

  stepInstruction(): void {
    this.pause();
    this.kernel.step();
  }

  /** Runs up to the next retrace. */
  stepFrame(): void {
    const { clock } = this.kernel.machine;
    let frame = Math.floor(clock.seconds * FRAME_RATE);
    while (clock.timeAt(frame / FRAME_RATE) <= clock.now) frame++;
    this.pause();
    this.kernel.runUntil(frame / FRAME_RATE);
  }

  /** The machine runs in real time meanwhile, because the event may wait for a key. */
  runToLandmark(): void {
    this.paused = false;
    this.seeking = true;
  }

  private pause(): void {
    this.paused = true;
    this.seeking = false;
  }
}
