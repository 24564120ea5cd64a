/* Decides when their system is beyond hope, and says why. */
import { hex } from '../../abi/hex';
import { directorySlot, frameOf, pageOf, PRESENT, tableSlot } from '../../machine/paging';
import type { Cause } from '../../machine/pc/observer';
import { describeAddress, formatBacktrace } from '../../target/backtrace';
import type { Journal } from '../../target/journal';
import { judgeInstruction, judgeWay } from './clues';
import type { Moment, Sight } from './sight';
import type { Entry, Fault } from './task';
import type { Tasks } from './tasks';
import {
  causeName,
  describeCaller,
  describeCause,
  describeEntries,
  describeFault,
  guessReason,
  placeOf,
  who,
} from './wording';

/** No handler that means to return takes this many looks: a second, at the usual speed. */
const PATIENCE = 180;
/** A handler may mend one thing at a time, as when it grows a stack page by page. */
const MAX_RETRIES = 300;
const [JUMP_SHORT, TO_ITSELF] = [0xeb, 0xfe];

type Faulted = Entry & { fault: Fault };
const isFaulted = (entry: Entry): entry is Faulted => entry.fault !== undefined;

export class Crashes {
  hasCrashed = false;
  /** Where each was last loaded. */
  readonly loads: { cr3?: Moment; idt?: Moment } = {};

  constructor(
    private readonly sight: Sight,
    private readonly tasks: Tasks,
    private readonly journal: Journal,
  ) {}

  /** Only an interrupt could get the CPU away from here, and none may come. */
  get isFrozen(): boolean {
    const { pc, machine } = this.sight;
    return !pc.interruptsEnabled && this.isWaiting && machine.cpu.ring === 0;
  }

  private get isWaiting(): boolean {
    const { pc, machine } = this.sight;
    return (
      pc.halted || (pc.peek(machine.cpu.eip) === JUMP_SHORT && pc.peek(machine.cpu.eip + 1) === TO_ITSELF)
    );
  }

  /** Notes what a message would need, before the handler changes it. */
  capture(cause: Cause): Fault {
    const { sight } = this;
    const { memory, cpu } = sight.machine;
    const page = pageOf(cause.address ?? 0);
    const directoryEntry = memory.readWord(directorySlot(sight.directory, page)) | 0;
    const tableEntry =
      directoryEntry & PRESENT ? memory.readWord(tableSlot(frameOf(directoryEntry), page)) | 0 : 0;
    return { cause, looks: 0, registers: cpu.registers.slice(), directoryEntry, tableEntry };
  }

  /** Is the running task in a handler that it will never leave? */
  checkHandler(): void {
    const { sight, tasks } = this;
    const first = tasks.current.entries.find(isFaulted);
    if (!first || !tasks.current.entries.at(-1)?.fault) return;
    const isLate = ++first.fault.looks > PATIENCE;
    if (!isLate && !this.isFrozen && !(this.isWaiting && !sight.pc.halted)) return;
    const { eip } = sight.machine.cpu;
    const fate = sight.pc.halted ? 'has halted' : this.isWaiting ? 'loops for ever' : 'is still';
    const place = `${sight.debugInfo.functionAt(eip) ? 'in' : 'at'} ${describeAddress(sight.debugInfo, eip)}`;
    this.report([`The kernel never returned from it, and ${fate} ${place}.`]);
  }

  /** The running task has just faulted. Is it only being sent back to the same fault? */
  checkRetries(entry: Entry): void {
    const { retry } = this.tasks.current;
    if (!retry) return;
    const isSame =
      retry.entry.eip === entry.eip && retry.entry.fault?.cause.address === entry.fault?.cause.address;
    retry.count = isSame && entry.time - retry.returnedAt <= 1 ? retry.count + 1 : 0;
    if (retry.count < MAX_RETRIES) return;
    const handler = describeAddress(this.sight.debugInfo, this.sight.machine.cpu.eip);
    this.report([`Its handler, ${handler}, returns without mending that, so the same fault comes for ever.`]);
  }

  tripleFault(chain: readonly Cause[]): void {
    const { sight, tasks } = this;
    const [{ eip, ring }, task] = [sight.machine.cpu, tasks.current];
    const [cause, load] = this.blame(chain);
    const earlier = task.entries.find(isFaulted);
    const lines = [
      `triple fault, which resets a real PC: ${cause}; ${who(task, ring)} was ${placeOf(sight, eip)}`,
      ...formatBacktrace(tasks.framesHere()),
      ...chain.map(
        (it, i) => `  ${i === 0 ? 'First came' : 'Delivering that raised'}: ${describeCause(it)}.`,
      ),
      ...load,
      ...(earlier ? this.explain(earlier, '  That was within the handler of an earlier fault. ') : []),
    ];
    this.crash(lines, eip, chain[0].address);
  }

  unsupported(what: string): void {
    const { sight, tasks } = this;
    const { eip } = sight.machine.cpu;
    const frames = tasks.framesHere();
    this.crash(
      [`the kernel needs ${what} ${placeOf(sight, eip)}, which this PC lacks`, ...formatBacktrace(frames)],
      eip,
    );
  }

  /** Why no handler could be reached, and who brought that about. */
  private blame([first, failure = first]: readonly Cause[]): [cause: string, load: string[]] {
    const { pc, machine } = this.sight;
    const { idt, gdt, tss } = pc.system;
    const { address, reason = `the ${causeName(first)} could not be delivered` } = failure;
    if (!this.loads.idt) return ['no IDT has been loaded yet', []];
    if (address === undefined)
      return [reason, reason.includes('IDT') ? this.lastLoad('The IDT', this.loads.idt) : []];
    if (failure.access === 'write') {
      const [source, stack] =
        machine.cpu.ring === 0
          ? ['ESP', this.sight.position().esp]
          : ["the TSS's esp0", pc.kernelStackTop ?? 0];
      return [`there is no room on the kernel stack at ${hex(stack)}, where ${source} points`, []];
    }
    const tables = Object.entries({ 'the IDT': idt, 'the TSS': tss, 'the GDT': gdt });
    const [table = hex(address)] =
      tables.find(([, { base, limit }]) => base <= address && address <= base + limit) ?? [];
    const loads = [
      ...this.lastLoad('CR3', this.loads.cr3),
      ...(table === 'the IDT' ? this.lastLoad('The IDT', this.loads.idt) : []),
    ];
    return [`the page directory in CR3 does not map ${table}`, loads];
  }

  private lastLoad(register: string, moment: Moment | undefined): string[] {
    if (!moment) return [`  ${register} was never loaded.`];
    return [`  ${register} was last loaded by ${describeCaller(this.sight.kernelFrames(moment, 2))}.`];
  }

  /** Tells of the first fault that is still open, and of the next if its handler had one of its own. */
  private report(ending: string[]): void {
    const { entries } = this.tasks.current;
    const [first, second] = entries.filter(isFaulted);
    const lines = this.explain(first);
    if (second) lines.push(...this.explain(second, '  Its handler then had a fault of its own. '));
    this.crash([...lines, ...ending.map((line) => `  ${line}`)], first.eip, first.fault.cause.address);
  }

  private explain(entry: Faulted, lead = ''): string[] {
    const { sight, tasks } = this;
    const { fault, chain, ring } = entry;
    const task = tasks.current;
    const isPageFault = fault.cause.address !== undefined;
    const reason = judgeInstruction(sight, tasks, entry) ?? guessReason(entry, fault, tasks);
    const way = judgeWay(sight, tasks, entry);
    const frames = tasks.framesOf(task, undefined, undefined, task.entries.indexOf(entry) + 1);
    const others = chain.filter((it) => it !== fault.cause);
    const line = `${describeFault(sight, task, entry, fault)}${reason ? ` (${reason})` : ''}`;
    return [
      lead ? `${lead}${line[0].toUpperCase()}${line.slice(1)}` : line,
      ...formatBacktrace(frames),
      ...(isPageFault ? [`  ${describeEntries(fault, ring)}`] : []),
      ...(others.length > 0 ? [`  The CPU's way there: ${chain.map(describeCause).join(', then ')}.`] : []),
      ...(way ? [`  ${way}`] : []),
    ];
  }

  private crash([message, ...backtrace]: string[], eip: number, address: number | null = null): void {
    if (this.hasCrashed) return;
    this.hasCrashed = true;
    this.journal.note({ event: 'kill', message, backtrace, eip, address });
    this.sight.pc.requestStop();
  }
}
