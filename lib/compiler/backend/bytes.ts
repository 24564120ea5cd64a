/* The little-endian numbers and the strings that ELF and DWARF are made of. */

export const halves = (...values: number[]): number[] =>
  values.flatMap((value) => [value & 0xff, (value >> 8) & 0xff]);
export const words = (...values: number[]): number[] => values.flatMap((value) => halves(value, value >> 16));
export const cString = (text: string): number[] => [...new TextEncoder().encode(text), 0];
