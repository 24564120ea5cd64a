/*
 * The x87's stack of eight registers, which here are doubles.
 *
 *   control word   | 11  rounding  10 | 9 precision 8 | ... | 5  exception masks  0 |
 *   status word    | 14 C3 | 13  top  11 | 10 C2 | 9 C1 | 8 C0 | ... | 5  exception flags  0 |
 */
import type { Arena } from '../arena';

export const STACK_DEPTH = 8;

export const C0 = 0x100;
export const C1 = 0x200;
export const C2 = 0x400;
export const C3 = 0x4000;
export const CONDITION_CODES = C0 | C1 | C2 | C3;
export const TOP_SHIFT = 11;
export const ROUNDING_SHIFT = 10;
const EXTENDED = 0x300;

export enum Rounding {
  Nearest,
  Down,
  Up,
  TowardZero,
}

/** The places in `Fpu.words`. The status there lacks its `top` field. */
export enum Word {
  top,
  status,
  control,
}

/** Never changed once made, so processes can share one. */
export interface FpuState {
  readonly values: Float64Array;
  readonly residues: Float64Array;
  readonly control: number;
  readonly statusWord: number;
}

const EMPTY = new Float64Array(STACK_DEPTH).fill(NaN);
export const INITIAL_FPU: FpuState = { values: EMPTY, residues: EMPTY, control: 0x37f, statusWord: 0 };

/** As much as `fnsave` writes. */
const STAGING_SIZE = 108;

/** Methods take the `i` of st(i). Generated code does the commonest things to the arrays itself. */
export class Fpu {
  readonly words: Int32Array;
  /** An empty register holds NaN, which is also what the x87 gets from reading one. */
  readonly values: Float64Array;
  /**
   * What a value lost when it was loaded as a double, or NaN in an empty register. Compilers copy 64-bit integers
   * and long doubles through the stack, and those must come out as they went in. Of arithmetic, only sums use it.
   *
   * The host may change the bits of a NaN as it likes, so those are kept here too: the 51 bits of its payload, with
   * the opposite of its sign. That makes 0 the negative NaN that an invalid operation gives.
   */
  readonly residues: Float64Array;
  /** An operand in one of the rarer formats passes through here on its way from or to memory. */
  readonly staging: DataView;

  constructor(arena: Arena) {
    this.words = arena.allocate(Int32Array, Word.control + 1);
    this.values = arena.allocate(Float64Array, STACK_DEPTH);
    this.residues = arena.allocate(Float64Array, STACK_DEPTH);
    this.staging = arena.allocate(DataView, STAGING_SIZE);
    this.restore(INITIAL_FPU);
  }

  get rounding(): Rounding {
    return (this.words[Word.control] >> ROUNDING_SHIFT) & 3;
  }

  /** Whether the precision control asks for all 64 bits. */
  get isExtended(): boolean {
    return (this.words[Word.control] & EXTENDED) === EXTENDED;
  }

  get statusWord(): number {
    return this.words[Word.status] | (this.words[Word.top] << TOP_SHIFT);
  }

  set statusWord(word: number) {
    this.words[Word.top] = (word >> TOP_SHIFT) & 7;
    this.words[Word.status] = word & 0xffff & ~(7 << TOP_SHIFT);
  }

  /** Which of the eight registers st(i) is. */
  registerOf(i: number): number {
    return (this.words[Word.top] + i) & 7;
  }

  isEmpty(i: number): boolean {
    return Number.isNaN(this.residues[this.registerOf(i)]);
  }

  get(i: number): number {
    return this.values[this.registerOf(i)];
  }

  residue(i: number): number {
    return this.isEmpty(i) ? 0 : this.residues[this.registerOf(i)];
  }

  set(i: number, value: number, residue = 0): void {
    this.values[this.registerOf(i)] = value;
    this.residues[this.registerOf(i)] = residue;
  }

  free(i: number): void {
    this.set(i, NaN, NaN);
  }

  /** A push onto a full stack gives NaN. */
  push(value: number, residue = 0): void {
    this.words[Word.top] = this.registerOf(-1);
    if (this.isEmpty(0)) this.set(0, value, residue);
    else this.set(0, NaN);
  }

  setConditionCodes(codes: number): void {
    this.words[Word.status] = (this.words[Word.status] & ~CONDITION_CODES) | codes;
  }

  save(): FpuState {
    const { values, residues, statusWord } = this;
    const control = this.words[Word.control];
    // Between statements the stack is empty, and most programs never use it at all.
    if (residues.every(Number.isNaN)) return { values: EMPTY, residues: EMPTY, control, statusWord };
    return { values: values.slice(), residues: residues.slice(), control, statusWord };
  }

  restore(state: FpuState): void {
    this.values.set(state.values);
    this.residues.set(state.residues);
    this.words[Word.control] = state.control;
    this.statusWord = state.statusWord;
  }
}
