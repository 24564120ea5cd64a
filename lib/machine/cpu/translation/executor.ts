import type { PhysicalMemory } from '../../memory';
import type { Mmu } from '../../mmu';
import { Bus } from '../bus';
import type { Instruction } from '../decoding/instruction';
import { Slot } from '../slots';
import type { Hit, Trap } from '../trap';
import { compileToWasm } from '../wasm/compile';
import type { Fpu } from '../x87/fpu';
import { CodeCache } from './code-cache';
import { RegionPolicy } from './region-policy';
import { type Evaluate, evaluatorFor, scopeFor } from './runtime';
import type { Region, Step } from './step';
import { StepTranslator, type Template } from './step-translator';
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
  trap: Trap | Hit | undefined = undefined;
  readonly bus: Bus;
  readonly code: CodeCache;
  private readonly policy: RegionPolicy;
  private trapped!: Step;
  private passesBreakpoint = false;

  constructor(
    memory: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly state: Int32Array,
    fpu: Fpu,
    tuning: Tuning,
  ) {
    this.bus = new Bus(memory, mmu);
    const scope = scopeFor({ cpu: this, state, fpu, bus: this.bus, mmu });
    const { wasmMemory } = memory.arena;
    const evaluate = evaluatorFor(scope);
    const compileRegion: Evaluate =
      wasmMemory && tuning.usesWasm ? (source) => compileToWasm(source, scope, wasmMemory) : evaluate;
    const translators = {
      user: new StepTranslator(evaluate, true),
      supervisor: new StepTranslator(evaluate, false),
    };
    this.code = new CodeCache(memory, mmu, translators, this.withBreakpoint, tuning.cacheCapacity);
    this.policy = new RegionPolicy(this.code, this, compileRegion, tuning);
  }

  get trappedInstruction(): Instruction {
    return (this.trapped.instruction ??= this.code.instructionOf(this.trapped));
  }

  nextInstruction(): Instruction | undefined {
    const step = this.stepAtEip();
    this.trap = undefined;
    return step && (step.instruction ??= this.code.instructionOf(step));
  }

  /** Runs until `retired` is `budget`, a small integer, or there is a trap. */
  run(budget: number, passesBreakpoint: boolean): Trap | Hit | undefined {
    this.passesBreakpoint = passesBreakpoint;
    this.trap = undefined;
    this.retired = 0;
    this.budget = budget;
    let cameFrom: 'region' | 'steps' | 'kernel' = 'kernel';
    while (this.retired < this.budget && this.trap === undefined) {
      const step = this.stepAtEip();
      if (step === undefined) break;
      const region = this.policy.regionAt(step, cameFrom);
      if (region !== undefined && this.retired + region.overdraft < this.budget) {
        cameFrom = this.runRegion(region, step, this.budget - this.retired - region.overdraft - 1)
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
      step = known?.origin.isCurrent(this.mmu, this.eip) ? known : (step.following = this.stepAtEip());
      if (step === undefined || step.entry !== 0) return;
    }
  }

  /** Gives false after a trap. */
  private runStep(step: Step): boolean {
    this.eip = step.template.run(step.next, step.displacement, step.immediate);
    if (step.targets !== undefined) this.noteTarget(step.targets);
    const { trap } = this;
    if (trap !== undefined) this.trapped = step;
    if (
      trap === undefined ||
      trap.kind === 'interrupt' ||
      trap.kind === 'sysenter' ||
      trap.kind === 'watchpoint'
    )
      this.retired++;
    return trap === undefined;
  }

  private readonly withBreakpoint = (template: Template): Template => ({
    ...template,
    runsOnlyAsStep: true,
    run: (next, displacement, immediate) => {
      if (this.passesBreakpoint) return template.run(next, displacement, immediate);
      this.trap = { kind: 'breakpoint', eip: this.eip >>> 0 };
      return this.eip;
    },
  });

  private noteTarget(targets: Set<number>): void {
    if (targets.size < MAX_TARGETS && this.trap === undefined) targets.add(this.eip);
  }

  /** Gives false if it gave up on an instruction. */
  private runRegion(region: Region, start: Step, budget: number): boolean {
    const { state } = this;
    const { address, uncounted, gaveUp, step } = region.exits[region.run(start.entry, budget)];
    this.retired += budget - state[Slot.budget] + uncounted;
    this.eip = address ?? state[Slot.target];
    if (gaveUp) this.takeOver(start);
    else if (step.targets !== undefined && this.policy.mayGrow(region)) this.noteTarget(step.targets);
    return !gaveUp;
  }

  /** Runs the instruction that a region gave up on. */
  private takeOver(start: Step): void {
    const { fills, epoch } = this.mmu;
    const step = this.stepAtEip();
    if (step && this.runStep(step) && this.mmu.fills === fills && this.mmu.epoch === epoch)
      this.policy.noteSetback(step, start);
  }
}
