/** Timer ticks in ten seconds, unless `--hz` says otherwise: the PC's 18.2 a second, as an integer. */
export const TICKS_PER_TEN_SECONDS = 182;
