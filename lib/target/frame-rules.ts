/*
 * Where a function keeps its return address and its caller's EBP, at one of its instructions. EBP leads to both
 * only between the prologue and the epilogue, and wrappers in assembly may have neither. So this follows the
 * code without running it, and notes only what happens to ESP and EBP.
 */
import type { DebugInfo } from '../elf/debug-info';
import type { ReadByte } from '../machine/cpu/decoding/byte-stream';
import { decode } from '../machine/cpu/decoding/decoder';
import type { Instruction, Operand } from '../machine/cpu/decoding/instruction';
import { Register } from '../machine/cpu/registers';

const MAX_INSTRUCTIONS = 4000;
const STACK_EFFECTS: Partial<Record<string, number>> = { pushf: -4, popf: 4, pusha: -32, popa: 32 };
const DEAD_ENDS = new Set(['ret', 'iret', 'lret', 'ljmp', 'sysexit', 'ud2', '(bad)']);

/** An address, counted from what ESP or EBP holds. */
export interface Slot {
  base: 'esp' | 'ebp';
  offset: number;
}

export interface FrameRule {
  returnAddress: Slot;
  /** Missing while EBP itself is the caller's. */
  savedEbp?: Slot;
}

/** The registers some way along a path, counted from what they held at its start. */
interface Path {
  eip: number;
  esp: Slot | undefined;
  /** Undefined once it holds something else. */
  ebp: Slot | undefined;
  /** Where the EBP of the start was pushed. */
  pushedAt?: Slot;
  /** Where EBP was popped from, if the path did not push it there. */
  poppedFrom?: Slot;
}

const FRAME_POINTER: FrameRule = {
  returnAddress: { base: 'ebp', offset: 4 },
  savedEbp: { base: 'ebp', offset: 0 },
};
const FIRST_EBP: Slot = { base: 'ebp', offset: 0 };

const moved = (slot: Slot | undefined, by: number): Slot | undefined =>
  slot && { base: slot.base, offset: slot.offset + by };
const same = (a: Slot | undefined, b: Slot | undefined): boolean =>
  a !== undefined && a.base === b?.base && a.offset === b.offset;

export class FrameRules {
  constructor(
    private readonly readByte: ReadByte,
    private readonly info: DebugInfo,
  ) {}

  /** The likeliest first. `start` is that of the function, if it is known. */
  *candidates(eip: number, start: number | undefined, isInnermost: boolean): Generator<FrameRule> {
    const sinceStart = start === undefined ? undefined : this.sinceStart(start, eip);
    if (sinceStart) yield sinceStart;
    const untilReturn = this.untilReturn(eip);
    if (untilReturn) yield untilReturn;
    // After a call through a bad pointer there is no code to follow, and nothing has been pushed.
    else if (isInnermost && start === undefined) yield { returnAddress: { base: 'esp', offset: 0 } };
    yield FRAME_POINTER;
  }

  private sinceStart(start: number, eip: number): FrameRule | undefined {
    const path = this.search(start, (at) => at === eip);
    const base = path?.ebp?.base === 'esp' ? 'ebp' : 'esp';
    const known = path?.[base];
    if (!path || known?.base !== 'esp') return undefined;
    const returnAddress: Slot = { base, offset: -known.offset };
    const isSaved = path.pushedAt && !same(path.ebp, FIRST_EBP);
    return {
      returnAddress,
      savedEbp: isSaved ? moved(returnAddress, path.pushedAt?.offset ?? 0) : undefined,
    };
  }

  private untilReturn(eip: number): FrameRule | undefined {
    const path = this.search(eip, (_, instruction) => instruction?.operation === 'ret');
    return path?.esp && { returnAddress: path.esp, savedEbp: path.poppedFrom };
  }

  /** The shortest path to a goal. It goes over calls, and both ways at a branch. */
  private search(eip: number, isGoal: (at: number, instruction?: Instruction) => boolean): Path | undefined {
    const paths: Path[] = [{ eip, esp: { base: 'esp', offset: 0 }, ebp: FIRST_EBP }];
    const seen = new Set([eip]);
    for (const path of paths) {
      const decoded = decode(this.readByte, path.eip);
      const instruction = 'missing' in decoded ? undefined : decoded;
      if (isGoal(path.eip, instruction)) return path;
      if (!instruction || seen.size > MAX_INSTRUCTIONS) continue;
      const after = follow(path, instruction);
      for (const next of this.successors(instruction).filter((it) => !seen.has(it))) {
        seen.add(next);
        paths.push({ ...after, eip: next });
      }
    }
    return undefined;
  }

  private successors({ operation, operands: [first], address, next }: Instruction): number[] {
    const targets = first?.kind === 'target' && operation !== 'call' ? [first.value >>> 0] : [];
    if (operation === 'jmp' || DEAD_ENDS.has(operation)) return targets;
    // A call that ends its function never returns.
    const isLast =
      operation === 'call' && this.info.functionAt(address >>> 0) !== this.info.functionAt(next >>> 0);
    return isLast ? [] : [next >>> 0, ...targets];
  }
}

function follow(path: Path, { operation, operands: [first, second], size }: Instruction): Path {
  const register = nameOf(first);
  if (operation === 'push') {
    const esp = moved(path.esp, -size);
    const savesEbp = register === 'ebp' && same(path.ebp, FIRST_EBP);
    return { ...path, esp, pushedAt: path.pushedAt ?? (savesEbp ? esp : undefined) };
  }
  if (operation === 'leave') return popEbp({ ...path, esp: path.ebp });
  if (operation === 'pop') return register === 'ebp' ? popEbp(path) : { ...path, esp: moved(path.esp, size) };
  if (operation === 'enter' && first.kind === 'immediate') {
    const frame = moved(path.esp, -4);
    return { ...path, esp: moved(frame, -first.value), ebp: frame, pushedAt: frame };
  }
  if (!register || operation === 'cmp' || operation === 'test') {
    return { ...path, esp: moved(path.esp, STACK_EFFECTS[operation] ?? 0) };
  }
  return { ...path, [register]: resultOf(path, operation, path[register], second) };
}

function popEbp(path: Path): Path {
  const esp = moved(path.esp, 4);
  return same(path.esp, path.pushedAt)
    ? { ...path, esp, ebp: FIRST_EBP, pushedAt: undefined, poppedFrom: undefined }
    : { ...path, esp, ebp: undefined, poppedFrom: path.esp };
}

function resultOf(path: Path, operation: string, old: Slot | undefined, source?: Operand): Slot | undefined {
  const from = nameOf(source);
  if (operation === 'mov') return from && path[from];
  if (operation === 'add' && source?.kind === 'immediate') return moved(old, source.value);
  if (operation === 'sub' && source?.kind === 'immediate') return moved(old, -source.value);
  if (operation !== 'lea' || source?.kind !== 'memory' || source.index !== undefined) return undefined;
  const base = stackRegister(source.base);
  return base && moved(path[base], source.displacement ?? 0);
}

function nameOf(operand: Operand | undefined): Slot['base'] | undefined {
  return operand?.kind === 'register' && operand.size === 4 ? stackRegister(operand.number) : undefined;
}

function stackRegister(number: number | undefined): Slot['base'] | undefined {
  return number === Register.esp ? 'esp' : number === Register.ebp ? 'ebp' : undefined;
}
