import { NVRAM_WORDS } from '../abi/syscalls';

/** 32 words that outlast a run, if the host keeps them somewhere. */
export interface Nvram {
  read(index: number): number;
  write(index: number, value: number): void;
}

/** NVRAM with a flat battery: it starts empty and is forgotten. */
export function volatileNvram(): Nvram {
  const words = new Int32Array(NVRAM_WORDS);
  return {
    read: (index) => words[index],
    write: (index, value) => void (words[index] = value),
  };
}
