/*
 * Gives each local a home: a register for the busiest, else a word of the frame.
 *
 *   [ebp + 8 ...]  the arguments, the last one lowest
 *   [ebp + 4]      the return address
 *   [ebp]          the caller's ebp
 *   [ebp - 4 ...]  the saved registers, and below them the other locals
 */
import { childrenOf, WORD, type Local, type Node, type Routine } from '../ir/nodes';
import { EBP, EBX, EDI, ESI, type Location, type Memory, type Register } from './x86';

const SAVED_REGISTERS = [EBX, ESI, EDI];
/** How many times a loop is guessed to run. */
const LOOP_WEIGHT = 8;
/** A register has to be saved and restored, which fewer uses do not repay. */
const LEAST_WEIGHT = 3;

export interface Frame {
  readonly homes: Map<Local, Location>;
  readonly saved: Register[];
  /** Words of locals below the saved registers. */
  readonly slots: number;
}

/** From a local's first mention to its last, counted in mentions of any local. */
interface Lifetime {
  readonly start: number;
  end: number;
  weight: number;
}

export const frameWord = (word: number): Memory => ({ kind: 'memory', base: EBP, offset: word * WORD });

export function argumentHome(routine: Routine, parameter: Local): Memory {
  return frameWord(1 + routine.parameters.length - routine.parameters.indexOf(parameter));
}

function lifetimesIn(routine: Routine): Map<Local, Lifetime> {
  const lifetimes = new Map<Local, Lifetime>();
  let clock = 0;
  const visit = (node: Node, weight: number): void => {
    const entered = clock;
    if (node.kind === 'local') {
      const start = routine.parameters.includes(node) ? 0 : clock + 1;
      const lifetime = lifetimes.get(node) ?? { start, end: 0, weight: 0 };
      lifetime.end = ++clock;
      lifetime.weight += weight;
      lifetimes.set(node, lifetime);
    }
    for (const child of childrenOf(node)) visit(child, node.kind === 'loop' ? weight * LOOP_WEIGHT : weight);
    if (node.kind !== 'loop') return;
    // What comes into a loop from before it is needed again in the next round.
    for (const lifetime of lifetimes.values()) {
      if (lifetime.start <= entered && lifetime.end > entered) lifetime.end = clock;
    }
  };
  visit(routine.body, 1);
  return lifetimes;
}

/** Adds `lifetime` to the first of at most `limit` homes that is free throughout. Gives its number, or -1. */
function moveIn(homes: Lifetime[][], lifetime: Lifetime, limit: number): number {
  const apart = (other: Lifetime): boolean => other.end < lifetime.start || lifetime.end < other.start;
  const free = homes.findIndex((tenants) => tenants.every(apart));
  if (free < 0) return homes.length < limit ? homes.push([lifetime]) - 1 : -1;
  homes[free].push(lifetime);
  return free;
}

export function layOutFrame(routine: Routine): Frame {
  const busiestFirst = [...lifetimesIn(routine)].sort(([, a], [, b]) => b.weight - a.weight);
  const homes = new Map<Local, Location>();
  const registers: Lifetime[][] = [];
  for (const [local, lifetime] of busiestFirst) {
    const limit = lifetime.weight >= LEAST_WEIGHT ? SAVED_REGISTERS.length : 0;
    const number = moveIn(registers, lifetime, limit);
    if (number >= 0) homes.set(local, SAVED_REGISTERS[number]);
  }
  const slots: Lifetime[][] = [];
  for (const [local, lifetime] of busiestFirst) {
    if (homes.has(local)) continue;
    if (routine.parameters.includes(local)) homes.set(local, argumentHome(routine, local));
    else homes.set(local, frameWord(-1 - registers.length - moveIn(slots, lifetime, Infinity)));
  }
  return { homes, saved: SAVED_REGISTERS.slice(0, registers.length), slots: slots.length };
}
