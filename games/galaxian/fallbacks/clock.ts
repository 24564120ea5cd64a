/*
 * Frames without `wait_frame`. The timer's ticks keep the pace, but one lasts three frames, so the CPU's cycles
 * divide it. Their rate is measured, and only differences are used: at 3 GHz their low word wraps every 1.4 s.
 */
import { FRAME_RATE, gettime, rdtsc, TICKS_PER_TEN_SECONDS } from 'zeos-galaxian/libc';

/** In a unit of time in which both are whole. */
const TICK = 10 * FRAME_RATE;
const FRAME = TICKS_PER_TEN_SECONDS;

/** Frames that ran late are made up for, as far as this. Beyond it the game slows down, and its FPS says so. */
const MOST_ARREARS = TICK + 15 * FRAME;

/** A longer gap between two looks at the clock may have wrapped. */
const MOST_TICKS_MEASURED = 4;
const SMOOTHING = 16;

let tick = 0;
/** From the start of the last frame to that of the tick. */
let arrears = 0;
let cyclesPerTick = 0;
/** In cycles: when the tick began, when that was noticed, and the last look at the clock. */
let began = 0;
let noticed = 0;
let looked = 0;

export function spinUntilFrame(): void {
  if (cyclesPerTick === 0) measureFirstTick();
  do look();
  while (arrears + partOfTick() < FRAME);
  arrears -= FRAME;
}

/** When the last frame was due. Arrears that were given up have moved that on, so it is never long ago. */
export function tickOfFrame(): number {
  return tick - Math.trunc((arrears + TICK - 1) / TICK);
}

function measureFirstTick(): void {
  for (let edges = 0; edges < 2; edges++) {
    for (const last = gettime(); (tick = gettime()) === last;);
    looked = rdtsc();
    cyclesPerTick = (looked - noticed) | 0;
    noticed = looked;
  }
  began = looked;
}

function look(): void {
  const ticks = gettime() - tick;
  const now = rdtsc();
  if (ticks > 0) {
    tick += ticks;
    arrears = Math.min(MOST_ARREARS, arrears + ticks * TICK);
    if (ticks <= MOST_TICKS_MEASURED) {
      cyclesPerTick += Math.trunc((((now - noticed) | 0) - ticks * cyclesPerTick) / SMOOTHING);
    }
    // It began since the last look, which may be a whole frame's work ago. Within that, it is taken to be on time.
    const lateness = (now - began - Math.imul(ticks, cyclesPerTick)) | 0;
    began = (now - Math.max(0, Math.min((now - looked) | 0, lateness))) | 0;
    noticed = now;
  }
  looked = now;
}

function partOfTick(): number {
  const part = Math.trunc(((looked - began) | 0) / Math.max(1, Math.trunc(cyclesPerTick / TICK)));
  return Math.min(TICK - 1, part);
}
