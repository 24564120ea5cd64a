const HALF_TURN = 180;

/** `radius` times the sine of `step / steps` of a full turn, by Bhaskara's formula, which needs only integers. */
export function sine(radius: number, step: number, steps: number): number {
  const degrees = Math.trunc(((step % steps) * 2 * HALF_TURN) / steps);
  const angle = degrees % HALF_TURN;
  const arch = angle * (HALF_TURN - angle);
  const height = Math.trunc((4 * radius * arch) / (40500 - arch));
  return degrees < HALF_TURN ? height : -height;
}

export function cosine(radius: number, step: number, steps: number): number {
  return sine(radius, 4 * step + steps, 4 * steps);
}
