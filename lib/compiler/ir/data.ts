/* Memory that is laid out before the program runs. */
import { constant } from './build';
import { WORD, type Address, type Static, type Width } from './nodes';

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

export function readOnlyData(words: Static[]): Address {
  return { kind: 'address', datum: { readOnly: true, size: words.length * WORD, words } };
}

export function writableData(words: Static[], name?: string): Address {
  return { kind: 'address', datum: { name, readOnly: false, size: words.length * WORD, words } };
}

/** Takes no room in the file. */
export function zeroedData(size: number): Address {
  return { kind: 'address', datum: { readOnly: false, size: alignUp(size, WORD), words: [] } };
}

/** The words that hold `values`, each cut to `width` bytes. */
export function pack(values: number[], width: Width): Static[] {
  const words = new Array<number>(Math.ceil((values.length * width) / WORD)).fill(0);
  const mask = 2 ** (8 * width) - 1;
  values.forEach((value, index) => {
    const offset = index * width;
    words[Math.floor(offset / WORD)] |= (value & mask) << (8 * (offset % WORD));
  });
  return words.map(constant);
}
