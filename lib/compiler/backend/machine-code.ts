/* What the assembler hands to the linker, and to the writer of debug information. */
import type { Position } from '../ir/source';

/** Whatever the linker gives an address or a value: a routine, a datum, a size. */
export type LinkName = object;

/** The linker adds the name's value to the four bytes at `offset`; if `relative`, less their own end. */
export interface Relocation {
  readonly offset: number;
  readonly name: LinkName;
  readonly relative: boolean;
}

/** As a name, the address of the four bytes that are relocated. */
export const HERE: LinkName = {};

/** How far the frame has been built, or taken down again. */
export type Stage = 'framed' | 'saved' | 'ready' | 'entering' | 'entered' | 'left';

/** What holds from some byte on: the source line, the frame's stage, or which local a register or slot holds. */
export type Fact = { at: Position } | { stage: Stage } | { home: object; local?: object };
export type Note = Fact & { offset: number };

/** Straight code, and the stretches that may follow it. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly notes: Note[];
  readonly next: number[];
}

export interface MachineCode {
  readonly bytes: Uint8Array;
  readonly relocations: Relocation[];
  readonly stretches?: Stretch[];
}
