import type { Target } from '../target/target';
import type { ProgramFile } from './inputs/program-file';

/** A system that stands before its first instruction. */
export interface Run {
  target: Target;
  /** The files that it was made from, which no output may replace. */
  inputs: string[];
  /** The program, if it is not part of a student's image. */
  program?: Pick<ProgramFile, 'name' | 'shipped' | 'elf'>;
  /** The ELF file of the program in a student's image. */
  user?: Uint8Array;
  /** The machine time at which the debug view is to begin, in a pause. */
  pauseAt?: number;
  isGame?: boolean;
  /** A student's kernel, where a crash ends everything. */
  isTheirs?: boolean;
  /** Told before it starts, once nothing can be refused any more. */
  notes?: string[];
  warnings?: string[];
  /** Told at its end. */
  closingNotes?: () => string[];
  /** Its score file. Closing it gives one line if anything was amiss. */
  nvram?: { close(): string | undefined };
}
