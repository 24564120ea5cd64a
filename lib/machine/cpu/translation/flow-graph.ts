/* Chooses the instructions of a region: those that have run, and can be reached from a hot one. */
import type { Instruction } from '../decoding/instruction';
import { isString } from '../mnemonics';
import type { CodeCache } from './code-cache';
import type { Region, Step } from './step';

/** Straight code is cut this often, which bounds the translator's recursion. */
const MAX_RUN = 100;

/** An instruction in a region. */
export interface Node {
  readonly step: Step;
  readonly instruction: Instruction;
  /** By address. To go anywhere else is to leave the region. */
  readonly successors: Map<number, Node>;
  /** How many instructions lie between it and the first. */
  readonly depth: number;
  /** How many jumps in the region lead to it. */
  arrivals: number;
}

export class FlowGraph {
  /** By address. */
  readonly nodes = new Map<number, Node>();
  /** The nodes where paths meet or control may come back, where the region can be entered. */
  readonly entries = new Set<Node>();
  /** The newest is explored first, and returns last. So a graph that fills up is cut between whole loops and calls. */
  private readonly unexplored: Node[] = [];
  private readonly returns: Node[] = [];

  /** The graph has at most `limit` nodes. It ends at the entries of other regions, except those that it `absorbs`. */
  constructor(
    readonly root: Step,
    private readonly code: CodeCache,
    private readonly limit: number,
    private readonly absorbs: (region: Region) => boolean,
  ) {
    this.makeEntry(this.addNode(root, 0));
    for (let node; (node = this.unexplored.pop() ?? this.returns.shift());) this.explore(node);
    for (const node of this.nodes.values()) {
      if (node.arrivals > 1 || node.depth % MAX_RUN === 0 || node.step.entry !== 0) this.makeEntry(node);
    }
  }

  private explore(from: Node): void {
    const { operation, next } = from.instruction;
    const isCall = operation === 'call';
    if (isCall) this.makeEntry(this.nodeAt(next, from));
    for (const destination of destinationsOf(from)) {
      const to = this.nodeAt(destination, from);
      if (to) {
        from.successors.set(destination, to);
        to.arrivals++;
        if (isCall) this.makeEntry(to);
      } else {
        const step = this.code.peek(destination);
        if (step?.template.runsOnlyAsStep) this.makeEntry(this.nodeAt(step.next, from));
      }
    }
  }

  private makeEntry(node: Node | undefined): void {
    if (node) this.entries.add(node);
  }

  private nodeAt(address: number, from: Node): Node | undefined {
    const known = this.nodes.get(address);
    if (known || this.nodes.size === this.limit) return known;
    const step = this.code.peek(address);
    if (!step || step.template.runsOnlyAsStep || (step.entry !== 0 && !this.absorbs(step.region as Region)))
      return undefined;
    return this.addNode(step, from.depth + 1);
  }

  private addNode(step: Step, depth: number): Node {
    const instruction = this.code.instructionOf(step);
    const node = { step, instruction, successors: new Map(), depth, arrivals: 0 };
    this.nodes.set(step.address, node);
    (instruction.operation === 'ret' ? this.returns : this.unexplored).push(node);
    return node;
  }
}

/** An address for each jump that the instruction's code has. Those of an indirect one are guesses. */
function destinationsOf({ instruction, step }: Node): Iterable<number> {
  const { operation, operands, prefixes, address, next } = instruction;
  const [first] = operands;
  if (step.targets) return step.targets;
  if (first?.kind === 'target')
    return operation === 'jmp' || operation === 'call' ? [first.value] : [next, first.value];
  return prefixes.repeat && isString(instruction) ? [next, address, next] : [next];
}
