/*
 * What `fnstenv` and `fnsave` write: words for control, status and tags, four about the last instruction
 * (always 0 here), and for `fnsave` the eight registers from st(0) on.
 */
import { readExtended, writeExtended } from './formats';
import { type Fpu, INITIAL_FPU, STACK_DEPTH, Word } from './fpu';

const ENVIRONMENT_WORDS = 7;
const EXCEPTION_MASKS = 0x3f;
const EXCEPTION_FLAGS = 0x80ff;

enum Tag {
  Valid,
  Zero,
  Special,
  Empty,
}

function tagOf(fpu: Fpu, i: number): Tag {
  if (fpu.isEmpty(i)) return Tag.Empty;
  if (fpu.get(i) === 0) return Tag.Zero;
  return Number.isFinite(fpu.get(i)) ? Tag.Valid : Tag.Special;
}

function registerOffset(i: number): number {
  return 4 * ENVIRONMENT_WORDS + 10 * i;
}

function fnstenv(fpu: Fpu): void {
  let tags = 0;
  for (let i = 0; i < STACK_DEPTH; i++) tags |= tagOf(fpu, i) << (2 * fpu.registerOf(i));
  const words = [fpu.words[Word.control], fpu.statusWord, tags];
  for (let i = 0; i < ENVIRONMENT_WORDS; i++) fpu.staging.setInt32(4 * i, words[i] ?? 0, true);
  fpu.words[Word.control] |= EXCEPTION_MASKS;
}

function fldenv(fpu: Fpu): void {
  fpu.words[Word.control] = fpu.staging.getUint16(0, true);
  fpu.statusWord = fpu.staging.getUint16(4, true);
  const tags = fpu.staging.getUint16(8, true);
  for (let i = 0; i < STACK_DEPTH; i++) {
    if (((tags >> (2 * fpu.registerOf(i))) & 3) === Tag.Empty) fpu.free(i);
    else if (fpu.isEmpty(i)) fpu.set(i, 0);
  }
}

function fninit(fpu: Fpu): void {
  fpu.restore(INITIAL_FPU);
}

function fnsave(fpu: Fpu): void {
  fnstenv(fpu);
  for (let i = 0; i < STACK_DEPTH; i++)
    writeExtended(fpu.staging, registerOffset(i), fpu.isEmpty(i) ? 0 : fpu.get(i), fpu.residue(i));
  fninit(fpu);
}

function frstor(fpu: Fpu): void {
  fldenv(fpu);
  for (let i = 0; i < STACK_DEPTH; i++)
    if (!fpu.isEmpty(i)) fpu.set(i, ...readExtended(fpu.staging, registerOffset(i)));
}

function fnclex(fpu: Fpu): void {
  fpu.statusWord &= ~EXCEPTION_FLAGS;
}

export const ENVIRONMENT = { fnstenv, fldenv, fnsave, frstor, fninit, fnclex };
