import type { PhysicalMemory } from '../../memory';
import type { Mmu } from '../../mmu';
import { Bus } from '../bus';
import { Slot } from '../slots';
import type { Trap } from '../trap';
import { compileToWasm } from '../wasm/compile';
import type { Fpu } from '../x87/fpu';
import { CodeCache } from './code-cache';
import { FlowGraph } from './flow-graph';
import type { Region } from './region';
import { translateRegion } from './region-translator';
import { type Evaluate, evaluatorFor, scopeFor } from './runtime';
import type { Step } from './step';
import { StepTranslator } from './step-translator';
import type { Tuning } from './tuning';

/** A region is made again when this many times `hotRuns` of these have happened, which have then cost about as much. */
const HANDOVERS_TO_MERGE = 100;
const SETBACKS_TO_REMAKE = 5;

const MAX_TARGETS = 64;

/** Runs code: what is cold one step at a time, and what is hot in regions. Both give the same results. */
export class Executor {
  /** Signed. */
  eip = 0;
  /** Instructions retired in the present or last run. */
  retired = 0;
  /** The machine's time when that run began. */
  time = 0;
  trap: Trap | undefined = undefined;
  readonly code: CodeCache;
  private readonly compileRegion: Evaluate;

  constructor(
    memory: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly state: Int32Array,
    fpu: Fpu,
    private readonly tuning: Tuning,
  ) {
    const scope = scopeFor({ cpu: this, state, fpu, bus: new Bus(memory, mmu), mmu });
    const { wasmMemory } = memory.arena;
    const evaluate = evaluatorFor(scope);
    this.compileRegion =
      wasmMemory && tuning.usesWasm ? (source) => compileToWasm(source, scope, wasmMemory) : evaluate;
    this.code = new CodeCache(memory, mmu, new StepTranslator(evaluate), tuning.cacheCapacity);
  }

  /** `budget` is a small integer. */
  run(budget: number): Trap | undefined {
    this.trap = undefined;
    this.retired = 0;
    let previous: Region | undefined;
    while (this.retired < budget && this.trap === undefined) {
      const step = this.stepAtEip();
      if (step === undefined) break;
      const region = this.regionAt(step, previous);
      const spare = region === undefined ? -1 : budget - this.retired - region.size - 1;
      previous = spare < 0 ? undefined : region;
      if (previous) this.runRegion(previous, step, spare);
      else this.runSteps(step, budget);
    }
    return this.trap;
  }

  /** Undefined after a page fault. */
  private stepAtEip(): Step | undefined {
    return this.code.find(this.eip) ?? this.translate();
  }

  private translate(): Step | undefined {
    const step = this.code.add(this.eip);
    if (!('missing' in step)) return step;
    this.trap = { kind: 'pageFault', address: step.missing, access: 'execute' };
    return undefined;
  }

  /** Runs steps until one of them jumps, or the next has a region. */
  private runSteps(first: Step, budget: number): void {
    let step: Step | undefined = first;
    while (this.runStep(step) && this.eip === step.next && this.retired < budget) {
      step = this.stepAtEip();
      if (step === undefined || step.region !== undefined) return;
    }
  }

  /** Gives false after a trap. */
  private runStep(step: Step): boolean {
    this.eip = step.template.run(step.next, step.displacement, step.immediate);
    if (step.targets !== undefined) this.noteTarget(step.targets);
    const { trap } = this;
    if (trap === undefined || trap.kind === 'interrupt' || trap.kind === 'sysenter') this.retired++;
    return trap === undefined;
  }

  private noteTarget(targets: Set<number>): void {
    if (targets.size < MAX_TARGETS && this.trap === undefined) targets.add(this.eip);
  }

  private runRegion(region: Region, start: Step, budget: number): void {
    const { state } = this;
    const { address, uncounted, gaveUp, step } = region.exits[region.run(start.entry, budget)];
    this.retired += budget - state[Slot.budget] + uncounted;
    this.eip = address ?? state[Slot.target];
    if (gaveUp) this.takeOver(step, start);
    else if (step.targets !== undefined && this.mayGrow(region)) this.noteTarget(step.targets);
  }

  /** Runs the instruction that a region gave up on. */
  private takeOver(step: Step, start: Step): void {
    const { walks, epoch } = this.mmu;
    if (!this.runStep(step) || this.mmu.walks !== walks || this.mmu.epoch !== epoch) return;
    if (++step.setbacks === SETBACKS_TO_REMAKE * this.tuning.hotRuns) this.remake(start);
  }

  /** The region to enter at a step, which may be made now. `previous` is the region that has just been left. */
  private regionAt(step: Step, previous: Region | undefined): Region | undefined {
    const { region } = step;
    const { hotRuns } = this.tuning;
    if (region?.origin.isCurrent(this.mmu)) {
      const isSplit =
        previous?.isFull === false && !region.isFull && ++region.handovers === HANDOVERS_TO_MERGE * hotRuns;
      return isSplit ? this.merge(step, region) : region;
    }
    step.region = undefined;
    return ++step.arrivals >= hotRuns && !step.template.runsOnlyAsStep
      ? this.makeRegion(new FlowGraph(step, this.code, () => false))
      : undefined;
  }

  private mayGrow({ isFull, handovers }: Region): boolean {
    return !isFull && handovers < HANDOVERS_TO_MERGE * this.tuning.hotRuns;
  }

  private merge(root: Step, region: Region): Region | undefined {
    const graph = new FlowGraph(root, this.code, ({ isFull }) => !isFull);
    return graph.nodes.size > region.size ? this.makeRegion(graph) : region;
  }

  private remake(root: Step): void {
    this.makeRegion(new FlowGraph(root, this.code, (region) => region === root.region));
  }

  private makeRegion(graph: FlowGraph): Region | undefined {
    if (!this.code.reserve(graph.nodes.size)) return undefined;
    const region = translateRegion(graph, this.compileRegion);
    [...graph.entries].forEach(({ step }, i) => {
      step.region = region;
      step.entry = i + 1;
      step.arrivals = 0;
    });
    return region;
  }
}
