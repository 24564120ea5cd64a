/* The little-endian numbers and the strings that ELF and DWARF are made of. */

export const halves = (...values: number[]): number[] =>
  values.flatMap((value) => [value & 0xff, (value >> 8) & 0xff]);
export const words = (...values: number[]): number[] => values.flatMap((value) => halves(value, value >> 16));
export const cString = (text: string): number[] => [...new TextEncoder().encode(text), 0];

export const fitsInByte = (value: number): boolean => value >= -128 && value <= 127;

/** LEB128: seven bits a byte, with the eighth set on all but the last. */
export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 | (value & 0x7f), ...unsigned(value >>> 7)];
}

export function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [0x80 | (value & 0x7f), ...signed(value >> 7)];
}

/** The bytes, after a word that counts them. */
export const counted = (bytes: number[]): number[] => words(bytes.length).concat(bytes);
