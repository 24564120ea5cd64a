/* Who called whom, read from a stack in memory. Looking takes no fault and changes nothing. */
import { hex } from '../abi/hex';
import type { DebugInfo, SourceLine } from '../elf/debug-info';
import { decode } from '../machine/cpu/decoding/decoder';
import { Register } from '../machine/cpu/registers';
import type { PageTables } from '../machine/page-tables';
import { pageOf, USER } from '../machine/paging';
import { type FrameRule, FrameRules, type Slot } from './frame-rules';

const MAX_FRAMES = 20_000;
const MAX_LINES = 24;
/** The longest circle of calls that is folded. */
const MAX_CYCLE = 4;
const CALL_LENGTHS = [5, 2, 3, 6, 7, 4];
/** Our libc, a student's, and their wrappers. */
const LIBRARY = /(^|\/)((lib|zeos-galaxian)\/libc(\/|$)|libc\.c$)|\.s$/i;

/** All that is needed of the CPU. */
export interface Position {
  eip: number;
  esp: number;
  ebp: number;
}

/** In a caller, EIP is the return address, ESP is just above that, and the line is that of the call. */
export interface Frame extends Position {
  name: string | undefined;
  source: SourceLine | undefined;
  /** It is of a student's kernel. */
  inKernel?: boolean;
}

export type Memory = Pick<PageTables, 'entry' | 'readByte' | 'readWord'>;

export function positionOf({ eip, registers }: { eip: number; registers: Int32Array }): Position {
  return { eip, esp: registers[Register.esp] >>> 0, ebp: registers[Register.ebp] >>> 0 };
}

/**
 * Innermost first. It stays on its side of the border between kernel and user, and ends where the stack holds
 * no address that follows a call.
 */
export function backtrace(memory: Memory, info: DebugInfo, start: Position, limit = MAX_FRAMES): Frame[] {
  const walker = new Walker(memory, info);
  const frames = [frameAt(info, start, start.eip)];
  while (frames.length < limit) {
    const caller = walker.callerOf(frames[frames.length - 1], frames.length === 1);
    if (!caller) break;
    frames.push(frameAt(info, caller, caller.eip - 1));
  }
  return frames;
}

/** Not libc's, nor code that has no lines. */
export function isOwnCode(source: SourceLine | undefined): boolean {
  return source !== undefined && !LIBRARY.test(source.path);
}

/** The innermost frame of the program's own source, or else just the innermost. */
export function ownFrame(frames: Frame[]): Frame {
  return frames.find(({ source }) => isOwnCode(source)) ?? frames[0];
}

/** The same, but past the frames of a kernel that the program has entered. */
export function programFrame(frames: Frame[]): Frame {
  const program = frames.filter(({ inKernel }) => !inKernel);
  return ownFrame(program.length > 0 ? program : frames);
}

/** Such as `main (user.c:12)`, or as much of that as is known. */
export function describeFrame({ eip, name, source }: Pick<Frame, 'eip' | 'name' | 'source'>): string {
  const place = source ? `${source.file}:${source.line}` : hex(eip);
  return name === undefined ? place : `${name} (${place})`;
}

/** The same for one instruction. */
export function describeAddress(info: DebugInfo, eip: number): string {
  return describeFrame({ eip, name: info.functionAt(eip)?.name, source: info.lineAt(eip) });
}

/** Indented lines, few enough for a message. Recursion is folded. */
export function formatBacktrace(frames: Frame[]): string[] {
  const places = frames.map(describeFrame);
  const lines: string[] = [];
  for (let at = 0; at < places.length;) {
    const { length, rounds } = cycleAt(places, at);
    lines.push(...places.slice(at, at + length).map((place) => `  at ${place}`));
    const what = length === 1 ? 'that call' : `those ${length} calls`;
    if (rounds > 1) lines.push(`  ... ${what} ${rounds - 1} more times`);
    at += length * rounds;
  }
  const excess = lines.length - MAX_LINES;
  if (excess > 0) lines.splice(MAX_LINES / 2, excess + 1, '  ... and many more');
  return lines;
}

function cycleAt(places: string[], start: number): { length: number; rounds: number } {
  for (let length = 1; length <= MAX_CYCLE; length++) {
    let end = start + length;
    while (end < places.length && places[end] === places[end - length]) end++;
    const rounds = Math.floor((end - start) / length);
    if (rounds > 2) return { length, rounds };
  }
  return { length: 1, rounds: 1 };
}

function frameAt(info: DebugInfo, { eip, esp, ebp }: Position, instruction: number): Frame {
  return { eip, esp, ebp, name: info.functionAt(instruction)?.name, source: info.lineAt(instruction) };
}

class Walker {
  private readonly readByte = (address: number): number | undefined => this.memory.readByte(address);
  private readonly rules: FrameRules;
  /** By EIP, for recursion's sake. */
  private readonly proven = new Map<number, FrameRule>();

  constructor(
    private readonly memory: Memory,
    private readonly info: DebugInfo,
  ) {
    this.rules = new FrameRules(this.readByte, info);
  }

  callerOf(frame: Position, isInnermost: boolean): Position | undefined {
    const { eip } = frame;
    const proven = this.proven.get(eip);
    if (proven) return this.apply(proven, frame);
    const start = this.info.functionAt(isInnermost ? eip : eip - 1)?.address;
    for (const rule of this.rules.candidates(eip, start, isInnermost)) {
      const caller = this.apply(rule, frame);
      if (!caller) continue;
      this.proven.set(eip, rule);
      return caller;
    }
    return undefined;
  }

  private apply({ returnAddress, savedEbp }: FrameRule, frame: Position): Position | undefined {
    const addressOf = ({ base, offset }: Slot): number => (frame[base] + offset) >>> 0;
    const esp = addressOf(returnAddress) + 4;
    const eip = this.memory.readWord(esp - 4);
    const ebp = savedEbp ? this.memory.readWord(addressOf(savedEbp)) : frame.ebp;
    if (eip === undefined || ebp === undefined || esp <= frame.esp) return undefined;
    const sameSide =
      this.isUsers(eip >>> 0) === this.isUsers(esp - 4) &&
      this.isUsers(esp - 4) === this.isUsers(frame.esp, esp - 4);
    return sameSide && this.followsCall(eip >>> 0) ? { eip: eip >>> 0, esp, ebp: ebp >>> 0 } : undefined;
  }

  /** An overflowing stack's top may be in no page, and is then judged by `otherwise`. */
  private isUsers(address: number, otherwise = address): boolean {
    return ((this.memory.entry(pageOf(address)) || this.memory.entry(pageOf(otherwise))) & USER) !== 0;
  }

  private followsCall(address: number): boolean {
    return CALL_LENGTHS.some((length) => {
      const instruction = decode(this.readByte, address - length);
      return (
        'operation' in instruction && instruction.operation === 'call' && instruction.next >>> 0 === address
      );
    });
  }
}
