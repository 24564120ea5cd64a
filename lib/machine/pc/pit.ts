import type { Clock } from '../clock';

const FULL_COUNT = 0x10000;
const COMMAND_PORT = 3;

/** Which bytes of a count pass through the port. 0 is a command to latch the count. */
const LOW_BYTE = 1;
const HIGH_BYTE = 2;
const BOTH_BYTES = 3;

const RATE_GENERATOR = 2;
const SQUARE_WAVE = 3;

class Counter {
  count = FULL_COUNT;
  mode = SQUARE_WAVE;
  bytes = BOTH_BYTES;
  /** The machine's time when it began to count down. A command stops it until it has a new count. */
  start = 0;
  /** The first half of a count that is being written, and the bytes of one that is being read. */
  written: number | undefined = undefined;
  latched: number[] = [];

  get repeats(): boolean {
    return this.mode === RATE_GENERATOR || this.mode === SQUARE_WAVE;
  }
}

/** The 8254 timer. Counter 0 raises IRQ 0, and counter 2 would drive the speaker. */
export class Pit {
  /** When counter 0 next runs out. */
  nextTick = 0;
  private readonly counters = [new Counter(), new Counter(), new Counter()];
  private readonly instructionsPerCount: number;

  /** The BIOS's count of 65,536 makes `hz` ticks a second. The share `phase` of it has been counted already. */
  constructor(
    private readonly clock: Clock,
    hz: number,
    phase = 0,
  ) {
    this.instructionsPerCount = clock.instructionsPerSecond / hz / FULL_COUNT;
    this.counters[0].start = clock.now - phase * FULL_COUNT * this.instructionsPerCount;
    this.schedule();
  }

  /** The output of counter 2. */
  get speakerLevel(): boolean {
    const counter = this.counters[2];
    const elapsed = this.elapsed(counter);
    return counter.repeats ? elapsed % counter.count < counter.count / 2 : elapsed >= counter.count;
  }

  /** Whether counter 0 has run out since this was last asked. */
  takeTick(): boolean {
    if (this.clock.now < this.nextTick) return false;
    if (this.counters[0].repeats) this.schedule();
    else this.nextTick = Infinity;
    return true;
  }

  read(port: number): number {
    const counter = this.counters[port & 3];
    if (!counter) return 0;
    this.latch(counter);
    return counter.latched.shift() as number;
  }

  write(port: number, byte: number): void {
    if ((port & 3) === COMMAND_PORT) return this.command(byte);
    const counter = this.counters[port & 3];
    if (counter.bytes === BOTH_BYTES && counter.written === undefined) return void (counter.written = byte);
    counter.count = (counter.bytes === LOW_BYTE ? byte : (byte << 8) | (counter.written ?? 0)) || FULL_COUNT;
    counter.written = undefined;
    counter.start = this.clock.now;
    if (counter === this.counters[0]) this.schedule();
  }

  /** Bits 7-6 pick a counter, 5-4 the bytes, and 3-1 the mode. */
  private command(byte: number): void {
    const counter = this.counters[byte >> 6];
    const [bytes, mode] = [(byte >> 4) & 3, (byte >> 1) & 7];
    if (!counter) return;
    if (bytes === 0) return this.latch(counter);
    Object.assign(counter, {
      bytes,
      mode: mode > 5 ? mode - 4 : mode,
      start: Infinity,
      written: undefined,
      latched: [],
    });
    if (counter === this.counters[0]) this.nextTick = Infinity;
  }

  private elapsed({ start }: Counter): number {
    return Math.max(0, Math.floor((this.clock.now - start) / this.instructionsPerCount));
  }

  private latch(counter: Counter): void {
    if (counter.latched.length > 0) return;
    const { count, mode, bytes } = counter;
    const counted = this.elapsed(counter) * (mode === SQUARE_WAVE ? 2 : 1);
    const value = count - (counted % (counter.repeats ? count : FULL_COUNT));
    if (bytes & LOW_BYTE) counter.latched.push(value & 0xff);
    if (bytes & HIGH_BYTE) counter.latched.push((value >> 8) & 0xff);
  }

  /** Rounding does not add up. */
  private schedule(): void {
    const [{ start, count }] = this.counters;
    const { now } = this.clock;
    const period = count * this.instructionsPerCount;
    const ticks = Math.floor((now + 0.5 - start) / period) + 1;
    this.nextTick = Math.max(now + 1, Math.round(start + ticks * period));
  }
}
