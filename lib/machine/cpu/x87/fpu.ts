/*
 * The x87's stack of eight registers, which here are doubles.
 *
 *   control word   | 11  rounding  10 | 9 precision 8 | ... | 5  exception masks  0 |
 *   status word    | 14 C3 | 13  top  11 | 10 C2 | 9 C1 | 8 C0 | ... | 6 stack fault | ... | 0 invalid |
 */
import { CF, PF, ZF } from '../flags';

export const STACK_DEPTH = 8;

export const C0 = 0x100;
export const C1 = 0x200;
export const C2 = 0x400;
export const C3 = 0x4000;
const CONDITION_CODES = C0 | C1 | C2 | C3;
const STACK_FAULT = 0x41;
const TOP_SHIFT = 11;

export enum Rounding {
  Nearest,
  Down,
  Up,
  TowardZero,
}

/** Never changed once made, so processes can share one. */
export interface FpuState {
  readonly values: readonly number[];
  readonly residues: readonly number[];
  readonly occupied: number;
  readonly control: number;
  readonly statusWord: number;
}

const ZEROS = new Array<number>(STACK_DEPTH).fill(0);
export const INITIAL_FPU: FpuState = {
  values: ZEROS,
  residues: ZEROS,
  occupied: 0,
  control: 0x37f,
  statusWord: 0,
};

/** Methods take the `i` of st(i). */
export class Fpu {
  control = INITIAL_FPU.control;
  private top = 0;
  /** The status word without `top`. */
  private status = 0;
  /** A bit for each register that is not empty. */
  private occupied = 0;
  private readonly values = new Float64Array(STACK_DEPTH);
  /**
   * What a value lost when it was loaded as a double. Compilers copy 64-bit integers and long doubles
   * through the stack, and those must come out as they went in. Arithmetic ignores the residue.
   */
  private readonly residues = new Float64Array(STACK_DEPTH);

  get rounding(): Rounding {
    return (this.control >> 10) & 3;
  }

  get statusWord(): number {
    return this.status | (this.top << TOP_SHIFT);
  }

  set statusWord(word: number) {
    this.top = (word >> TOP_SHIFT) & 7;
    this.status = word & 0xffff & ~(7 << TOP_SHIFT);
  }

  /** Which of the eight registers st(i) is. */
  registerOf(i: number): number {
    return (this.top + i) & 7;
  }

  isEmpty(i: number): boolean {
    return ((this.occupied >> this.registerOf(i)) & 1) === 0;
  }

  get(i: number): number {
    return this.isEmpty(i) ? this.stackFault() : this.values[this.registerOf(i)];
  }

  residue(i: number): number {
    return this.residues[this.registerOf(i)];
  }

  set(i: number, value: number, residue = 0): void {
    const register = this.registerOf(i);
    this.values[register] = value;
    this.residues[register] = residue;
    this.occupied |= 1 << register;
  }

  copy(to: number, from: number): void {
    this.set(to, this.get(from), this.residue(from));
  }

  exchange(i: number): void {
    const value = this.get(0);
    const residue = this.residue(0);
    this.copy(0, i);
    this.set(i, value, residue);
  }

  push(value: number, residue = 0): void {
    this.rotate(-1);
    this.set(0, this.isEmpty(0) ? value : this.stackFault(), residue);
  }

  pop(): void {
    this.free(0);
    this.rotate(1);
  }

  free(i: number): void {
    this.occupied &= ~(1 << this.registerOf(i));
  }

  rotate(by: number): void {
    this.top = this.registerOf(by);
  }

  setConditionCodes(codes: number): void {
    this.status = (this.status & ~CONDITION_CODES) | codes;
  }

  /** How st(0) compares with `other`, as ZF, PF and CF. Shifted up by 8 bits, these are C3, C2 and C0. */
  compare(other: number): number {
    const value = this.get(0);
    if (value > other) return 0;
    if (value < other) return CF;
    return value === other ? ZF : ZF | PF | CF;
  }

  save(): FpuState {
    const { occupied, control, statusWord } = this;
    // Between statements the stack is empty, and most programs never use it at all.
    if (occupied === 0) return { ...INITIAL_FPU, control, statusWord };
    return { values: [...this.values], residues: [...this.residues], occupied, control, statusWord };
  }

  restore(state: FpuState): void {
    this.values.set(state.values);
    this.residues.set(state.residues);
    this.occupied = state.occupied;
    this.control = state.control;
    this.statusWord = state.statusWord;
  }

  private stackFault(): number {
    this.status |= STACK_FAULT;
    return NaN;
  }
}
