/* Chooses the instructions of a region: those that have run, and can be reached from a hot one. */
import type { ImmediateOperand } from '../decoding/instruction';
import { isString } from '../mnemonics';
import { runsOnlyAsStep } from '../semantics';
import type { Step } from './step';

/** The host compiles a much larger function slowly, or not at all. */
const MAX_NODES = 300;
const MIN_RUNS = 1;

/** An instruction in a region. One that several procedures share has a node in each. */
export interface Node {
  readonly step: Step;
  readonly procedure: Procedure;
  /** By address. To go anywhere else is to leave the region. */
  readonly successors: Map<number, Node>;
  readonly predecessors: Node[];
}

/** The code that is reached from a call's target without calling or returning. */
class Procedure {
  readonly nodes = new Map<number, Node>();
  readonly calls: Node[] = [];
  readonly returns: Node[] = [];
}

export class FlowGraph {
  readonly nodes: Node[] = [];
  /** Where the region can be entered. The hot instruction is the first. */
  readonly entries: Node[];
  private readonly outermost = new Procedure();
  private readonly callees = new Map<number, Procedure>();
  /** Whether control is sure to leave now and then, for a trap or for code that there was no room for. */
  private isLeaky = false;

  constructor(
    root: Step,
    private readonly findStep: (address: number) => Step | undefined,
  ) {
    const first = this.addNode(root, this.outermost);
    const resumptions = new Set<Node>();
    for (const node of this.nodes) {
      this.explore(node);
      const resumed = this.resumptionAfter(node);
      if (resumed) resumptions.add(resumed);
    }
    const needed = [...resumptions].filter((node) => this.isLeaky || node.predecessors.length === 0);
    this.entries = [...new Set([first, ...needed])];
  }

  private explore(node: Node): void {
    const { step, procedure } = node;
    const { operation } = step.instruction;
    if (operation === 'call') {
      for (const target of targetsOf(step)) this.exploreCall(node, target);
    } else if (operation === 'ret') {
      procedure.returns.push(node);
      for (const call of procedure.calls) this.linkReturn(node, call);
    } else {
      if (operation !== 'jmp') this.link(node, step.next, procedure);
      for (const target of targetsOf(step)) this.link(node, target, procedure);
    }
  }

  private exploreCall(call: Node, target: number): void {
    const callee = this.callees.get(target) ?? new Procedure();
    this.callees.set(target, callee);
    this.link(call, target, callee);
    callee.calls.push(call);
    for (const ret of callee.returns) this.linkReturn(ret, call);
  }

  /** Only a guess, which the generated code checks: a return goes back to one of its procedure's calls. */
  private linkReturn(ret: Node, call: Node): void {
    this.link(ret, call.step.next, call.procedure);
  }

  /** If control leaves the region inside a call, this is where it can come back. */
  private resumptionAfter({ step, procedure }: Node): Node | undefined {
    if (procedure !== this.outermost || step.instruction.operation !== 'call') return undefined;
    return this.nodeAt(step.next, procedure);
  }

  private link(from: Node, address: number, procedure: Procedure): void {
    const to = from.successors.has(address) ? undefined : this.nodeAt(address, procedure);
    if (!to) return;
    from.successors.set(address, to);
    to.predecessors.push(from);
  }

  private nodeAt(address: number, procedure: Procedure): Node | undefined {
    const known = procedure.nodes.get(address);
    if (known) return known;
    const step = this.findStep(address);
    if (!step || step.runs < MIN_RUNS) return undefined;
    if (this.nodes.length < MAX_NODES && !runsOnlyAsStep(step.instruction))
      return this.addNode(step, procedure);
    this.isLeaky = true;
    return undefined;
  }

  private addNode(step: Step, procedure: Procedure): Node {
    const node = { step, procedure, successors: new Map(), predecessors: [] };
    procedure.nodes.set(step.address, node);
    this.nodes.push(node);
    return node;
  }
}

function targetsOf({ instruction, targets }: Step): Iterable<number> {
  if (targets) return targets;
  const [first] = instruction.operands;
  if (first?.kind === 'target') return [(first as ImmediateOperand).value];
  return instruction.prefixes.repeat && isString(instruction) ? [instruction.address] : [];
}
