/* Mistakes that the hardware lets pass, and that do their harm later and elsewhere. */
import { hex } from '../../abi/hex';
import type { Access } from '../../machine/cpu/trap';
import { frameOf, pageOf, WRITABLE } from '../../machine/paging';
import type { Place } from '../../machine/pc/observer';
import { describeAddress, formatBacktrace, type Frame } from '../../target/backtrace';
import type { Journal } from '../../target/journal';
import type { Moment, Sight } from './sight';
import { mapsFrame } from './spaces';
import type { SystemFacts } from './system-facts';
import type { Entry } from './task';
import type { Tasks } from './tasks';
import { describeCaller, deviceName, placeOf, who } from './wording';

/** The journal keeps no more than this, so no more are put into words. */
const MAX_PLACES = 20;
/** How many looks an EOI may take once its handler has returned, and while that only waits for its turn. */
const EOI_PATIENCE = { returned: 40, clock: 200, other: 1500 };
const DEEDS = { read: 'read', write: 'wrote to', execute: 'ran code at' };

interface Service {
  entry: Entry;
  handler: number;
  looks: number;
  hasReturned: boolean;
}

export class Warnings {
  /** A read-only frame that needs no second look until the kernel is entered again. */
  examinedFrame = -1;
  private readonly places = new Set<string>();
  /** By page: who last left the TLB behind. */
  private readonly changes = new Map<number, Moment>();
  /** By line: the interrupts that have had no EOI yet. */
  private readonly services = new Map<number, Service>();

  constructor(
    private readonly sight: Sight,
    private readonly tasks: Tasks,
    private readonly facts: SystemFacts,
    private readonly journal: Journal,
  ) {}

  stackPassedGuard(esp: number): void {
    const { sight, facts } = this;
    const [top, before] = [sight.pc.kernelStackTop ?? 0, sight.position().esp];
    const limit = top - facts.kernelStackSize + facts.taskStructSize;
    if (before < limit || before > top || esp >= limit) return;
    const { eip } = sight.machine.cpu;
    this.warn(`stack ${sight.debugInfo.functionAt(eip)?.address ?? eip}`, (frames) => [
      `the kernel stack of PID ${this.tasks.current.pid} runs into its task_struct ${placeOf(sight, eip)}`,
      `  The stack has ${top - limit} bytes, and this takes it to ${top - esp}. Look for large locals, or recursion.`,
      ...formatBacktrace(frames),
    ]);
  }

  entryChanged(page: number): void {
    this.changes.set(page, this.sight.moment());
  }

  tlbFlushed(): void {
    if (this.changes.size > 0) this.changes.clear();
  }

  staleAccess(address: number, access: Access, cached: number): void {
    const { sight, tasks } = this;
    const { eip, ring } = sight.machine.cpu;
    const change = this.changes.get(pageOf(address));
    this.warn(`TLB ${change ? this.pathOf(change) : eip}`, (frames) => {
      const changers = change ? sight.kernelFrames(change) : [];
      const now = describeChange(cached, sight.space().entry(pageOf(address)));
      return [
        `a TLB flush is missing: ${who(tasks.current, ring)} ${DEEDS[access]} ${hex(address)} ${placeOf(sight, eip)} ` +
          `through an old entry${change ? `, changed by ${describeCaller(changers)}` : ''}`,
        `  That reached frame ${hex(frameOf(cached))}, as on hardware, but the page table now has ${now}.`,
        ...formatBacktrace(frames),
        ...(change ? ['  Load CR3 again after this change:', ...formatBacktrace(changers)] : []),
      ];
    });
  }

  wroteReadOnly(address: number, frame: number): void {
    if (frame === this.examinedFrame) return;
    this.examinedFrame = frame;
    const { sight, tasks } = this;
    const place = `write ${this.pathOf(sight.moment())}`;
    if (this.places.has(place)) return;
    const table = sight.space().tableFor(pageOf(address));
    const others = tasks.processes.filter((task) => {
      const space = sight.space(task.directory);
      return task !== tasks.current && space.tableFor(pageOf(address)) !== table && mapsFrame(space, frame);
    });
    if (others.length === 0) return;
    this.warn(place, (frames) => [
      `a write reaches both PID ${tasks.current.pid} and PID ${others[0].pid}: the kernel wrote to the read-only ` +
        `user page at ${hex(address)} ${placeOf(sight, sight.machine.cpu.eip)}`,
      `  Both processes map frame ${hex(frame)}. While CR0.WP is clear, the kernel's own writes cause no page fault,`,
      '  so it must copy a copy-on-write page before it writes there.',
      ...formatBacktrace(frames),
    ]);
  }

  interruptBegan(irq: number, entry: Entry): void {
    this.services.set(irq, { entry, handler: this.sight.machine.cpu.eip, looks: 0, hasReturned: false });
  }

  interruptReturned(irq: number, entry: Entry): void {
    const service = this.services.get(irq);
    if (service?.entry === entry) service.hasReturned = true;
  }

  /** An EOI may come late, from another handler or after a task switch. So only time can tell. */
  checkInterrupts(): void {
    const { sight, tasks } = this;
    for (const [irq, service] of this.services) {
      if (!(sight.pc.pics.inService & (1 << irq))) this.services.delete(irq);
      else if (!tasks.current.entries.includes(service.entry)) {
        const patience = EOI_PATIENCE[service.hasReturned ? 'returned' : irq === 0 ? 'clock' : 'other'];
        if (++service.looks === patience) this.missingEoi(irq, service);
      }
    }
  }

  /** The kernel has gone back to a program from a stack that is not the one in the TSS. A lone process can bear that. */
  leftOtherStack({ eip, esp }: Place): void {
    const { sight, tasks } = this;
    const { current } = tasks;
    if (this.places.has('stacks') || tasks.processes.length < 2) return;
    const entry = current.entries.at(0);
    const cameThere =
      entry?.chain[0].kind === 'sysenter' && !tasks.isOnStackOf(current, entry.handlerEsp - 1);
    this.warn('stacks', () => [
      cameThere
        ? "SYSENTER_ESP (MSR 0x175) and the TSS's esp0 name different kernel stacks; each task switch must set both"
        : "the TSS's esp0 does not name the running task's kernel stack; each task switch must set it",
      `  The kernel went back to the program ${placeOf(sight, eip)} with ESP at ${hex(esp)}, ` +
        `and esp0 is ${hex(current.stackTop ?? 0)}.`,
    ]);
  }

  leftInterruptsOff({ eip }: Place): void {
    if (this.places.has('sti')) return;
    this.warn('sti', () => [
      `the sysexit ${placeOf(this.sight, eip)} leaves interrupts off, so the program gets no ticks and no keys`,
      '  sysenter turns them off, and sysexit does not turn them on: put sti before it.',
    ]);
  }

  unknownPort(port: number, access: 'read' | 'write'): void {
    const [deed, effect] = access === 'read' ? ['reads', 'gives all ones'] : ['writes to', 'does nothing'];
    this.warn(`port ${port}`, (frames) => [
      `the kernel ${deed} port ${hex(port)} in ${describeCaller(frames)}; this PC has no device there, so that ${effect}`,
    ]);
  }

  segmentNotFlat(selector: number, base: number, limit: number): void {
    this.warn(`segment ${selector}`, (frames) => [
      `segment ${hex(selector)}, loaded in ${describeCaller(frames)}, has base ${hex(base)} and limit ${hex(limit)}; ` +
        'this PC has flat segments only, and ignores both',
    ]);
  }

  private missingEoi(irq: number, { handler, hasReturned }: Service): void {
    this.warn(`EOI ${irq}`, () => [
      `the ${deviceName(irq)} interrupt got no EOI from its handler, ${describeAddress(this.sight.debugInfo, handler)}, so no more will come`,
      hasReturned
        ? '  The handler must write 0x20 to port 0x20 before it returns.'
        : '  The handler switched to another task first. It must write 0x20 to port 0x20 before that.',
    ]);
  }

  /** Names a place in the kernel by its function and two callers, since many paths end in one helper. */
  private pathOf({ eip, esp, ebp, stack }: Moment): string {
    const wordAt = (address: number): number | undefined => stack[(address - esp) / 4];
    const start = this.sight.debugInfo.functionAt(eip)?.address ?? eip;
    return `${start} ${wordAt(ebp + 4)} ${wordAt((wordAt(ebp) ?? 0) + 4)}`;
  }

  private warn(place: string, describe: (frames: Frame[]) => string[]): void {
    if (this.places.has(place) || this.places.size === MAX_PLACES) return;
    this.places.add(place);
    this.journal.warn(describe(this.tasks.framesHere()).join('\n'));
  }
}

function describeChange(cached: number, entry: number): string {
  if (entry === 0) return 'nothing there';
  if (frameOf(entry) !== frameOf(cached)) return `frame ${hex(frameOf(entry))} there`;
  return entry & WRITABLE ? 'it for the kernel alone' : 'it read-only';
}
