import type { CodeCache } from './code-cache';
import { FlowGraph } from './flow-graph';
import { translateRegion } from './region-translator';
import type { Evaluate } from './runtime';
import type { Region, Step } from './step';
import type { Tuning } from './tuning';

/** In instructions. The host is slow to optimise a large region, so those are only for code that needs one. */
const USUAL_LIMIT = 400;
const LARGE_LIMIT = 2400;
/** Each entry nests the source more deeply, and whatever compiles it has only so much stack. */
const MAX_ENTRIES = 500;

/** In multiples of `hotRuns`. */
const HANDOVERS_TO_MERGE = 100;
const HANDOVERS_TO_ENLARGE = 400;
const SETBACKS_TO_REMAKE = 5;

/** Handovers that come within this many instructions of each other take much of the time, as in an interpreter. */
const BUSY_INTERVAL = 200;

/** Decides when a region is made, or made again: when doing without it has cost about as much as making it. */
export class RegionPolicy {
  private readonly hotRuns: number;
  private jumpsToWait: number;

  constructor(
    private readonly code: CodeCache,
    private readonly clock: { readonly time: number },
    private readonly compile: Evaluate,
    { hotRuns, warmUpJumps }: Tuning,
  ) {
    this.hotRuns = hotRuns;
    this.jumpsToWait = warmUpJumps;
  }

  /** The region to enter at a step. */
  regionAt(step: Step, cameFrom: 'region' | 'steps' | 'kernel'): Region | undefined {
    const { region } = step;
    if (region === undefined || region.isStale) {
      step.region = undefined;
      step.entry = 0;
    } else if (step.entry !== 0) {
      return cameFrom === 'region' ? this.afterHandover(step, region) : region;
    } else if (cameFrom === 'steps') {
      // They are on their way to the region's next entry, as after a TLB miss.
      return undefined;
    }
    if (this.jumpsToWait > 0) this.jumpsToWait--;
    if (++step.arrivals < this.hotRuns || this.jumpsToWait > 0 || step.template.runsOnlyAsStep)
      return undefined;
    return this.make(this.graph(step, USUAL_LIMIT, () => false));
  }

  /** Whether it is still worth noting where the region's returns and indirect jumps leave it for. */
  mayGrow({ size, handovers }: Region): boolean {
    return size < LARGE_LIMIT && handovers < HANDOVERS_TO_ENLARGE * this.hotRuns;
  }

  /** The region that was entered at `start` has given up at `step`, though the TLB had all that it needed. */
  noteSetback(step: Step, start: Step): void {
    if (++step.setbacks !== SETBACKS_TO_REMAKE * this.hotRuns) return;
    const limit = Math.max(USUAL_LIMIT, start.region?.size ?? 0);
    this.make(this.graph(start, limit, (region) => region === start.region));
  }

  private afterHandover(step: Step, region: Region): Region | undefined {
    const handovers = ++region.handovers;
    if (handovers === 1) region.countingSince = this.clock.time;
    if (handovers === HANDOVERS_TO_MERGE * this.hotRuns) return this.merge(step, region, USUAL_LIMIT);
    if (handovers !== HANDOVERS_TO_ENLARGE * this.hotRuns) return region;
    if (this.clock.time - region.countingSince < handovers * BUSY_INTERVAL)
      return this.merge(step, region, LARGE_LIMIT);
    region.handovers = 0;
    return region;
  }

  /** Replaces a region with one that takes in its neighbours too, if there is room for any. */
  private merge(root: Step, region: Region, limit: number): Region | undefined {
    if (region.size >= limit) return region;
    const graph = this.graph(root, limit, ({ size }) => size < limit);
    return graph.nodes.size > region.size ? this.make(graph) : region;
  }

  private graph(root: Step, limit: number, absorbs: (region: Region) => boolean): FlowGraph {
    const graph = new FlowGraph(root, this.code, limit, absorbs);
    return graph.entries.size <= MAX_ENTRIES ? graph : this.graph(root, (graph.nodes.size * 3) >> 2, absorbs);
  }

  private make(graph: FlowGraph): Region | undefined {
    if (!this.code.reserve(graph.nodes.size)) return undefined;
    const [region, entries] = translateRegion(graph, this.compile);
    for (const node of graph.nodes.values()) {
      const { step } = node;
      step.region = region;
      step.entry = entries.get(node) ?? 0;
      step.arrivals = 0;
    }
    return region;
  }
}
