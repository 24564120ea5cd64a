/* Their system calls, from the registers on the way in and out. This runs a million times a second. */
import { Register } from '../../machine/cpu/registers';
import { pageOf, frameOf } from '../../machine/paging';
import type { Journal } from '../../target/journal';
import type { Sight } from './sight';
import type { SystemFacts } from './system-facts';
import type { Entry, Task } from './task';
import type { Tasks } from './tasks';

const USUAL_REGISTERS = [Register.ebx, Register.ecx, Register.edx];
const FURTHER_REGISTERS = [Register.esi, Register.edi];
/** Numbers from here on are counted together. */
const UNKNOWN = 1024;

/** The calls that tell us something, by their names. */
const MEANINGS = { fork: /^fork$/i, getpid: /^get_?pid$/i, exit: /exit/i, shmat: /^shmat$/i };
type Meaning = keyof typeof MEANINGS;
/** Without names, we go by the numbers that the course gives the base kernel. */
const USUAL_MEANINGS = { 1: 'exit', 2: 'fork', 20: 'getpid' } as const;

export class Calls {
  /** What `shmat` has handed out. */
  readonly sharedFrames = new Set<number>();
  private readonly registers: readonly Register[];
  private readonly meanings: Readonly<Partial<Record<number, Meaning>>>;

  constructor(
    private readonly sight: Sight,
    private readonly facts: SystemFacts,
    private readonly journal: Journal,
    argumentRegisters: readonly Register[] = USUAL_REGISTERS,
  ) {
    this.registers = [...new Set([...argumentRegisters, ...FURTHER_REGISTERS])];
    const meanings = Object.keys(MEANINGS) as Meaning[];
    const named = facts.calls.map((call) => meanings.find((it) => call && MEANINGS[it].test(call.name)));
    this.meanings = named.length > 0 ? named : USUAL_MEANINGS;
  }

  nameOf(number: number): string {
    const { calls } = this.facts;
    const isJustNumbered = calls.length === 0 && number >= 0 && number < UNKNOWN;
    return calls[number]?.name ?? (isJustNumbered ? `call ${number}` : 'unknown');
  }

  countsOf({ callCounts }: Task): Record<string, number> {
    const counts = new Map<string, number>();
    for (const [number, count] of callCounts) {
      counts.set(this.nameOf(number), (counts.get(this.nameOf(number)) ?? 0) + count);
    }
    return Object.fromEntries(counts);
  }

  isExit({ call }: Entry): boolean {
    return call !== undefined && this.meanings[call] === 'exit';
  }

  begin({ callCounts }: Task, entry: Entry): void {
    const { registers } = this.sight.machine.cpu;
    const number = (entry.call = registers[Register.eax]);
    const counted = Math.min(number >>> 0, UNKNOWN);
    callCounts.set(counted, (callCounts.get(counted) ?? 0) + 1);
    this.journal.counters.calls++;
    if (!this.journal.wantsCalls) return;
    const arity = this.facts.calls[number]?.arity ?? USUAL_REGISTERS.length;
    entry.args = this.registers.slice(0, arity).map((register) => registers[register]);
  }

  /** The CPU is back in the program. */
  finish(tasks: Tasks, entry: Entry, number: number, kernelAddress: number): void {
    const result = this.sight.machine.cpu.registers[Register.eax];
    const meaning = result > 0 ? this.meanings[number] : undefined;
    if (meaning === 'fork') tasks.noteChild(result, entry.time, kernelAddress);
    else if (meaning === 'getpid' && !tasks.current.isPidKnown) tasks.learnPid(tasks.current, result);
    else if (meaning === 'shmat') this.sharedFrames.add(frameOf(this.sight.space().entry(pageOf(result))));
    this.tell(entry, result);
  }

  /** `result` is null if the call never returns. */
  tell({ call: number, args }: Entry, result: number | null): void {
    if (number === undefined || !args) return;
    this.journal.note({ event: 'syscall', name: this.nameOf(number), number, args, result });
  }
}
