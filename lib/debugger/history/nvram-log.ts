import { NVRAM_WORDS } from '../../abi/syscalls';
import type { Nvram } from '../../machine/nvram';

/** Stands between a machine and its NVRAM, so that a replay reads what was read then, and saves nothing. */
export class NvramLog {
  /** To be saved with the machine: the words as the program last saw them. */
  readonly state = { reads: 0, words: new Int32Array(NVRAM_WORDS) };
  /** By their number, the reads that gave something else, because another run had been there. */
  private readonly surprises = new Map<number, number>();

  constructor(nvram: Nvram, isReplaying: () => boolean) {
    const { state, surprises } = this;
    const [read, write] = [nvram.read.bind(nvram), nvram.write.bind(nvram)];
    nvram.read = (index) => {
      const number = state.reads++;
      if (!isReplaying()) {
        const value = read(index);
        if (value === state.words[index]) surprises.delete(number);
        else surprises.set(number, value);
      }
      return (state.words[index] = surprises.get(number) ?? state.words[index]);
    };
    nvram.write = (index, value) => {
      state.words[index] = value;
      if (!isReplaying()) write(index, value);
    };
  }
}
