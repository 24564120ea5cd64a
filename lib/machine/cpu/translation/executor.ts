import type { PhysicalMemory } from '../../memory';
import type { Mmu } from '../../mmu';
import { Bus } from '../bus';
import { Slot } from '../slots';
import type { Trap } from '../trap';
import { compileToWasm } from '../wasm/compile';
import type { Fpu } from '../x87/fpu';
import { CodeCache } from './code-cache';
import { RegionPolicy } from './region-policy';
import { type Evaluate, evaluatorFor, scopeFor } from './runtime';
import type { Region, Step } from './step';
import { StepTranslator } from './step-translator';
import type { Tuning } from './tuning';

/** Of one return or indirect jump. */
const MAX_TARGETS = 512;

/** Runs code: what is cold one step at a time, and what is hot in regions. Both give the same results. */
export class Executor {
  /** Signed. */
  eip = 0;
  /** Instructions retired in the present or last run. */
  retired = 0;
  /** How many that run may retire. */
  budget = 0;
  /** The machine's time when that run began. */
  time = 0;
  trap: Trap | undefined = undefined;
  readonly code: CodeCache;
  private readonly policy: RegionPolicy;

  constructor(
    memory: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly state: Int32Array,
    fpu: Fpu,
    tuning: Tuning,
  ) {
    const scope = scopeFor({ cpu: this, state, fpu, bus: new Bus(memory, mmu), mmu });
    const { wasmMemory } = memory.arena;
    const evaluate = evaluatorFor(scope);
    const compileRegion: Evaluate =
      wasmMemory && tuning.usesWasm ? (source) => compileToWasm(source, scope, wasmMemory) : evaluate;
    this.code = new CodeCache(memory, mmu, new StepTranslator(evaluate), tuning.cacheCapacity);
    this.policy = new RegionPolicy(this.code, mmu, this, compileRegion, tuning);
  }

  /** Runs until `retired` is `budget`, a small integer, or there is a trap. */
  run(budget: number): Trap | undefined {
    this.trap = undefined;
    this.retired = 0;
    this.budget = budget;
    let cameFrom: 'region' | 'steps' | 'kernel' = 'kernel';
    while (this.retired < budget && this.trap === undefined) {
      const step = this.stepAtEip();
      if (step === undefined) break;
      const region = this.policy.regionAt(step, cameFrom);
      if (region !== undefined && this.retired + region.overdraft < budget) {
        cameFrom = this.runRegion(region, step, budget - this.retired - region.overdraft - 1)
          ? 'region'
          : 'steps';
      } else {
        this.runSteps(step);
        cameFrom = 'steps';
      }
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

  /** Runs steps until one of them jumps, or the next is a region's entry. */
  private runSteps(first: Step): void {
    let step: Step | undefined = first;
    while (this.runStep(step) && this.eip === step.next && this.retired < this.budget) {
      const known: Step | undefined = step.following;
      step = known?.origin.isCurrent(this.mmu) ? known : (step.following = this.stepAtEip());
      if (step === undefined || step.entry !== 0) return;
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

  /** Gives false if it gave up on an instruction. */
  private runRegion(region: Region, start: Step, budget: number): boolean {
    const { state } = this;
    const { address, uncounted, gaveUp, step } = region.exits[region.run(start.entry, budget)];
    this.retired += budget - state[Slot.budget] + uncounted;
    this.eip = address ?? state[Slot.target];
    if (gaveUp) this.takeOver(step, start);
    else if (step.targets !== undefined && this.policy.mayGrow(region)) this.noteTarget(step.targets);
    return !gaveUp;
  }

  /** Runs the instruction that a region gave up on. */
  private takeOver(step: Step, start: Step): void {
    const { walks, epoch } = this.mmu;
    if (this.runStep(step) && this.mmu.walks === walks && this.mmu.epoch === epoch)
      this.policy.noteSetback(step, start);
  }
}
