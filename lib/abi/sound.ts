/** The sound device's voices. They all sound at once. */
export enum Voice {
  Square1,
  Square2,
  Triangle,
  /** Its pitch is how often a second it takes a new random level. */
  Noise,
}

export const VOICE_COUNT = 4;
export const MAX_HERTZ = 20_000;
/** A volume of 0 is silence. */
export const MAX_VOLUME = 15;
