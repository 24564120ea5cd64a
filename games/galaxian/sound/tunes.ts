/* Pitches in hertz. */
const C4 = 262;
const D4 = 294;
const F4 = 349;
const A4 = 440;
const C5 = 523;
const D5 = 587;
const E5 = 659;
const F5 = 698;
const G5 = 784;
const A5 = 880;
const C6 = 1047;
const D6 = 1175;
const E6 = 1319;
const G6 = 1568;

export class Tune {
  constructor(
    readonly framesPerNote: number,
    readonly notes: number[],
  ) {}
}

/** These two sound together, and end as the first ship's READY does. */
export const START = new Tune(6, [D5, A4, D5, F5, E5, C5, E5, G5, F5, C5, F5, A5, D6, A5, D6]);
export const START_BASS = new Tune(12, [D4, D4, C4, C4, F4, F4, D4]);

export const BONUS_SHIP = new Tune(4, [G5, C6, E6, G6, G5, C6, E6, G6, G5, C6, E6, G6]);
export const WAVE_CLEARED = new Tune(7, [F5, G5, A5, C6, A5, C6, D6, D6]);
export const DIVER_HIT = new Tune(3, [A5, E5, C5]);
export const FLAGSHIP_HIT = new Tune(3, [A5, E5, C5, D6, A5, F5, G6, D6, G6]);
export const GREETING = new Tune(5, [A5, D6]);
