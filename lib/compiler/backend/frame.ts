/*
 * Gives each local a home: a register for the busiest, else a word of the frame.
 *
 *   [ebp + 8 ...]  the arguments, the last one lowest
 *   [ebp + 4]      the return address
 *   [ebp]          the caller's ebp
 *   [ebp - 4 ...]  the other locals, and below them the saved registers
 */
import type { Platform } from '../../abi/platform';
import { childrenOf, WORD, type Local, type Node, type Routine } from '../ir/nodes';
import { registersUsedBy } from './fixed-registers';
import type { MachineCode } from './machine-code';
import { EBP, EBX, EDI, EDX, ESI, type Location, type Memory, type Register } from './x86';

/** All but the first have to be saved and restored, which fewer uses than `LEAST_WEIGHT` do not repay. */
const REGISTERS = [EDX, EBX, ESI, EDI];
const LEAST_WEIGHT = 3;
/** How many times a loop is guessed to run. */
const LOOP_WEIGHT = 8;

export interface Frame {
  readonly homes: Map<Local, Location>;
  readonly saved: Register[];
  /** Words of locals. */
  readonly slots: number;
}

export interface CompiledRoutine extends Required<MachineCode> {
  readonly frame: Frame;
  /** The most stack that it uses, with the return address of a routine that it calls. */
  readonly stackBytes: number;
}

/** From a local's first mention to its last, counted in nodes. */
interface Lifetime {
  readonly start: number;
  end: number;
}

const FOR_EVER: Lifetime = { start: 0, end: Infinity };
const frameWord = (word: number): Memory => ({ kind: 'memory', base: EBP, offset: word * WORD });

export function argumentHome(routine: Routine, parameter: Local): Memory {
  return frameWord(1 + routine.parameters.length - routine.parameters.indexOf(parameter));
}

/** Also notes in `taken` when an instruction needs a register for itself. */
function lifetimesIn(
  routine: Routine,
  platform: Platform,
  taken: Map<Register, Lifetime[]>,
): Map<Local, Lifetime & { weight: number }> {
  const lifetimes = new Map<Local, Lifetime & { weight: number }>();
  let clock = 0;
  const visit = (node: Node, weight: number): void => {
    const entered = ++clock;
    if (node.kind === 'local') {
      const isParameter = routine.parameters.includes(node);
      // A parameter has to be fetched.
      const lifetime = lifetimes.get(node) ?? {
        start: isParameter ? 0 : clock,
        end: 0,
        weight: isParameter ? -1 : 0,
      };
      lifetimes.set(node, { ...lifetime, end: clock, weight: lifetime.weight + weight });
    }
    for (const child of childrenOf(node)) visit(child, node.kind === 'loop' ? weight * LOOP_WEIGHT : weight);
    // A base in a register is read after the index has been worked out.
    if (node.kind === 'load' && node.base.kind === 'local') visit(node.base, 0);
    const start = node.kind === 'call' || node.kind === 'binary' ? ++clock : entered;
    for (const register of registersUsedBy(node, platform)) taken.get(register)?.push({ start, end: clock });
    if (node.kind !== 'loop') return;
    // What comes into a loop from before it is needed again in the next round.
    for (const lifetime of lifetimes.values()) {
      if (lifetime.start < entered && lifetime.end > entered) lifetime.end = clock;
    }
  };
  visit(routine.body, 1);
  return lifetimes;
}

/** Adds `lifetime` to the tenants of a home, if that is free throughout. */
function moveIn(tenants: Lifetime[], lifetime: Lifetime): boolean {
  const isFree = tenants.every((other) => other.end < lifetime.start || lifetime.end < other.start);
  if (isFree) tenants.push(lifetime);
  return isFree;
}

/**
 * So that a debugger can show a variable after its last use, nothing takes over its slot, unless the routine is
 * recursive and has to be sparing. Nor is it put in EDX if anything else needs that.
 */
export function layOutFrame(routine: Routine, platform: Platform, isRecursive: boolean): Frame {
  const named = new Set(routine.source?.homes());
  const registers = new Map(REGISTERS.map((register): [Register, Lifetime[]] => [register, []]));
  const slots: Lifetime[][] = [];
  const homes = new Map<Local, Location>();
  const busiestFirst = [...lifetimesIn(routine, platform, registers)].sort(
    ([, a], [, b]) => b.weight - a.weight,
  );
  for (const [local, lifetime] of busiestFirst) {
    const isParameter = routine.parameters.includes(local);
    const register = [...registers].find(([register, tenants]) =>
      register === EDX
        ? lifetime.weight > 0 && moveIn(tenants, named.has(local) ? FOR_EVER : lifetime)
        : lifetime.weight >= (tenants.length > 0 && !named.has(local) ? 1 : LEAST_WEIGHT) &&
          moveIn(tenants, lifetime),
    );
    if (register || isParameter) {
      homes.set(local, register ? register[0] : argumentHome(routine, local));
      continue;
    }
    const stay = named.has(local) && !isRecursive ? { start: lifetime.start, end: Infinity } : lifetime;
    const free = slots.findIndex((tenants) => moveIn(tenants, stay));
    homes.set(local, frameWord(-(free < 0 ? slots.push([stay]) : free + 1)));
  }
  const saved = REGISTERS.slice(1).filter((register) => registers.get(register)?.length);
  return { homes, saved, slots: slots.length };
}
