/** The red, green and blue of VGA's sixteen colours. */
// prettier-ignore
export const VGA_RGB = [
  0x000000, 0x0000aa, 0x00aa00, 0x00aaaa, 0xaa0000, 0xaa00aa, 0xaa5500, 0xaaaaaa,
  0x555555, 0x5555ff, 0x55ff55, 0x55ffff, 0xff5555, 0xff55ff, 0xffff55, 0xffffff,
];

/** Entries 0 to 15 belong to the user's theme. A 6x6x6 cube follows them, and then 24 greys. */
const FIRST_FIXED = 16;
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];
const FIXED_ENTRIES = [
  ...CUBE_LEVELS.flatMap((r) => CUBE_LEVELS.flatMap((g) => CUBE_LEVELS.map((b) => [r, g, b]))),
  ...Array.from({ length: 24 }, (_, i) => [8 + 10 * i, 8 + 10 * i, 8 + 10 * i]),
];

/** The terminal's colour number for each VGA colour. */
export function paletteFor(depth: '256' | '16'): number[] {
  return VGA_RGB.map((rgb, color) => (depth === '256' ? nearestEntry(rgb) : ansiColor(color)));
}

function nearestEntry(rgb: number): number {
  const distances = FIXED_ENTRIES.map(
    ([r, g, b]) => (r - (rgb >> 16)) ** 2 + (g - ((rgb >> 8) & 0xff)) ** 2 + (b - (rgb & 0xff)) ** 2,
  );
  return FIRST_FIXED + distances.indexOf(Math.min(...distances));
}

/** VGA's bits are bright, red, green, blue; ANSI's are bright, blue, green, red. */
function ansiColor(color: number): number {
  return (color & 0b1010) | ((color & 1) << 2) | ((color >> 2) & 1);
}
