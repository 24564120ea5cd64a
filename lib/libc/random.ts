/* The same seed gives the same numbers, on the machine and under Node. */

let state = 0;

/** Starts the numbers afresh. A child goes on as its parent does, unless it gives a seed such as its PID. */
export function seedRandom(seed: number): void {
  state = seed | 0;
}

/** A number from 0 to `limit - 1`. */
export function random(limit: number): number {
  if (limit < 1) throw new RangeError('random needs a limit of at least 1');
  for (;;) {
    // A counter, stirred by the last step of MurmurHash3, so that seeds that are close give unrelated numbers.
    state = (state + (0x9e3779b9 | 0)) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    bits = (bits ^ (bits >>> 16)) >>> 1;
    // A last, short run of remainders would favour the small ones.
    if (bits - (bits % limit) <= 0x7fffffff - (limit - 1)) return bits % limit;
  }
}
