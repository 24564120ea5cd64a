import type { PhysicalMemory } from '../../memory';
import type { Mmu } from '../../mmu';
import { Bus } from '../bus';
import { runsOnlyAsStep } from '../semantics';
import { Slot } from '../slots';
import type { Trap } from '../trap';
import type { Fpu } from '../x87/fpu';
import { CodeCache } from './code-cache';
import { FlowGraph } from './flow-graph';
import type { Region } from './region';
import { translateRegion } from './region-translator';
import { type Evaluate, evaluatorFor } from './runtime';
import type { Step } from './step';
import { StepTranslator } from './step-translator';
import type { Tuning } from './tuning';

/** Code that a region already has runs as steps only by the way, on its path back to an entry. */
const HOT_AGAIN_FACTOR = 4;
/** After this many setbacks a region is made again, with a check for each access. */
const MAX_SETBACKS = 1000;
const MAX_TARGETS = 32;
/** Keeps a region's budget a small integer. */
const MAX_REGION_BUDGET = 2 ** 30;

/** Runs code: what is cold one step at a time, and what is hot in regions. Both give the same results. */
export class Executor {
  /** Signed. */
  eip = 0;
  /** Instructions retired in the present or last run. */
  retired = 0;
  trap: Trap | undefined = undefined;
  readonly code: CodeCache;
  private readonly evaluate: Evaluate;

  constructor(
    memory: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly state: Int32Array,
    fpu: Fpu,
    readonly clock: { readonly now: number },
    private readonly tuning: Tuning,
  ) {
    const bus = new Bus(memory, mmu);
    const { readable, writable } = mmu;
    this.evaluate = evaluatorFor({ cpu: this, state, fpu, bus, ram: bus.view, readable, writable });
    this.code = new CodeCache(memory, mmu, new StepTranslator(this.evaluate), tuning.cacheCapacity);
  }

  run(budget: number): Trap | undefined {
    this.trap = undefined;
    this.retired = 0;
    while (this.retired < budget && this.trap === undefined) {
      const step = this.code.find(this.eip) ?? this.translate();
      if (step === undefined) break;
      const left = budget - this.retired;
      const region = step.region?.origin.isCurrent(this.mmu) ? step.region : this.regionIfHot(step);
      if (region !== undefined && region.size < left) this.runRegion(region, step, left);
      else this.runSteps(step, budget);
    }
    return this.trap;
  }

  private translate(): Step | undefined {
    const step = this.code.add(this.eip);
    if (!('missing' in step)) return step;
    this.trap = { kind: 'pageFault', address: step.missing, access: 'execute' };
    return undefined;
  }

  /** Runs steps until one of them jumps, or the next is not ready or has a region. */
  private runSteps(first: Step, budget: number): void {
    let step: Step | undefined = first;
    while (this.runStep(step) && this.eip === step.next && this.retired < budget) {
      step = this.code.find(this.eip);
      if (step === undefined || step.region !== undefined) return;
    }
  }

  /** Gives false after a trap. */
  private runStep(step: Step): boolean {
    this.eip = step.run();
    step.runs++;
    if (step.targets !== undefined && step.targets.size < MAX_TARGETS) step.targets.add(this.eip);
    const { trap } = this;
    if (trap === undefined || trap.kind === 'interrupt' || trap.kind === 'sysenter') this.retired++;
    return trap === undefined;
  }

  private runRegion(region: Region, start: Step, left: number): void {
    const { state } = this;
    const budget = Math.min(left, MAX_REGION_BUDGET) | 0;
    const exit = region.exits[region.run(start.entry, budget)];
    this.retired += budget - state[Slot.budget] + exit.uncounted;
    this.eip = exit.address ?? state[Slot.target];
    if (exit.gaveUp) this.takeOver(region, start);
  }

  /** Runs the instruction that a region gave up on. */
  private takeOver(region: Region, start: Step): void {
    const step = this.code.find(this.eip) as Step;
    const { walks } = this.mmu;
    if (!this.runStep(step) || this.mmu.walks !== walks) return;
    if (++region.setbacks === MAX_SETBACKS) this.makeRegion(start, false).setbacks = Infinity;
  }

  private regionIfHot(step: Step): Region | undefined {
    step.region = undefined;
    const isHot =
      ++step.arrivals >= (step.isInRegion ? this.tuning.hotRuns * HOT_AGAIN_FACTOR : this.tuning.hotRuns);
    return isHot && !runsOnlyAsStep(step.instruction) ? this.makeRegion(step, true) : undefined;
  }

  private makeRegion(root: Step, sharesWindows: boolean): Region {
    const graph = new FlowGraph(root, (address) => this.code.find(address));
    const region = translateRegion(graph, this.evaluate, sharesWindows);
    for (const { step } of graph.nodes) step.isInRegion = true;
    graph.entries.forEach(({ step }, i) => {
      if (step === root || step.region === undefined) Object.assign(step, { region, entry: i + 1 });
    });
    root.arrivals = 0;
    this.code.size += region.size;
    return region;
  }
}
