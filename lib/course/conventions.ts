/* How a student's programs call their kernel, learnt from the wrappers in `user` and the table in `system`. */
import { CALL_NAMES, callNamed } from '../abi/call-names';
import type { ArgumentRegister, Platform } from '../abi/platform';
import type { CallName } from '../abi/syscalls';
import { parseElf } from '../elf/elf-file';
import { Symbols } from '../elf/symbols';
import { readSystemFacts, type SystemFacts } from './boot/system-facts';
import { type Arrival, WrapperProbe } from './wrapper-probe';

/** The two that the course has taught. A wrapper that fits one of them is taken to mean it. */
const USUAL_ORDERS: ArgumentRegister[][] = [
  ['ebx', 'ecx', 'edx'],
  ['edx', 'ecx', 'ebx'],
];

// prettier-ignore
const ARGUMENTS: Partial<Record<CallName, number>> = {
  write: 3, read: 2, gotoxy: 2, set_color: 2, shmat: 2, get_stats: 2, shmdt: 1, shmrm: 1, unblock: 1,
};
const MAX_NUMBER = 4095;
/** A program with more functions of our calls' names than this is no student's. */
const MAX_WRAPPERS = 200;

export interface Conventions {
  calls: Platform['calls'];
  /** Undefined if no wrapper shows them. The kernel saves them in one order, so they hold for every call. */
  registers: ArgumentRegister[] | undefined;
  /** What is at each number: one of our calls, another function of their table, or '' for nothing. */
  names: string[];
}

type Wrapper = Arrival & { call: CallName };

/** Throws `LoadError` if a file is no ELF file for the i386. */
export function learnConventions(user: Uint8Array, system?: Uint8Array): Conventions {
  const wrappers = findWrappers(user);
  const table = readSystemFacts(system).calls;
  const registers = registersOf(wrappers);
  const usualEntry = (wrappers.find(({ call }) => call === 'write') ?? wrappers.at(0))?.entry ?? 'sysenter';
  const names = table.map((row) => (row === undefined || isGap(row.name) ? '' : `sys_${row.name}`));
  const calls: Platform['calls'] = {};
  for (const call of CALL_NAMES) {
    const wrapper = wrappers.find((it) => it.call === call && tableAllows(table, it));
    const number = wrapper?.number ?? table.findIndex((row) => row && callNamed(row.name) === call);
    // In other terms `read` takes a descriptor first, and is another call.
    if (number < 0 || (call === 'read' && (table[number]?.arity ?? 0) > 2)) continue;
    calls[call] = { number, registers: registers ?? USUAL_ORDERS[0], entry: wrapper?.entry ?? usualEntry };
    names[number] = call;
  }
  return { calls, registers, names: Array.from(names, (name) => name ?? '') };
}

/** Those whose arguments all arrive, so not a helper such as `setColor(c)`. The likeliest of each name come first. */
function findWrappers(user: Uint8Array): Wrapper[] {
  const elf = parseElf(user);
  const namesakes = new Symbols(user, elf).all
    .flatMap(({ name, address, isFunction }) => {
      const call = isFunction ? callNamed(name) : undefined;
      return call ? [{ call, address, isExact: name === call }] : [];
    })
    .sort((a, b) => +b.isExact - +a.isExact)
    .slice(0, MAX_WRAPPERS);
  const probe = namesakes.length > 0 ? new WrapperProbe(elf.segments) : undefined;
  return namesakes.flatMap(({ call, address }) => {
    const arrival = probe?.call(address);
    if (!arrival || arrival.number < 0 || arrival.number > MAX_NUMBER) return [];
    const holders = arrival.holders.slice(0, ARGUMENTS[call] ?? 0);
    return holders.every((registers) => registers.length > 0) ? [{ ...arrival, holders, call }] : [];
  });
}

/** The wrapper with the most arguments tells the most. */
function registersOf(wrappers: Wrapper[]): ArgumentRegister[] | undefined {
  const holders = wrappers.map((it) => it.holders).sort((a, b) => b.length - a.length)[0] ?? [];
  if (holders.length === 0) return undefined;
  const usual = USUAL_ORDERS.find((order) => holders.every((registers, i) => registers.includes(order[i])));
  return usual ?? (holders.length === 3 ? holders.map(([first]) => first) : undefined);
}

/**
 * A wrapper may be written before its call, or lead to another call by mistake. Or it may lead to a wider call,
 * such as `clone` for `fork`, with arguments of its own that our programs would not give.
 */
function tableAllows(table: SystemFacts['calls'], { call, number }: Wrapper): boolean {
  if (table.length === 0) return true;
  const row = table[number];
  if (row === undefined || isGap(row.name)) return false;
  const named = callNamed(row.name);
  return named ? named === call : (row.arity ?? 0) <= (ARGUMENTS[call] ?? 0);
}

function isGap(name: string): boolean {
  return /^ni_?syscall$/i.test(name);
}
