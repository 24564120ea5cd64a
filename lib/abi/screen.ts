export const SCREEN_COLUMNS = 80;
export const SCREEN_ROWS = 25;

/** Vertical retraces a second: how often `wait_frame` returns. */
export const FRAME_RATE = 60;

/** VGA's sixteen colours, in VGA's order. */
export enum Color {
  Black,
  Blue,
  Green,
  Cyan,
  Red,
  Magenta,
  Brown,
  LightGray,
  DarkGray,
  LightBlue,
  LightGreen,
  LightCyan,
  LightRed,
  LightMagenta,
  Yellow,
  White,
}
