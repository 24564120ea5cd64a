import { PAGE_SHIFT } from '../../../abi/memory-map';
import { pageOf } from '../../paging';
import { bitsIn } from '../sizes';
import type { ImmediateOperand, MemoryOperand } from '../decoding/instruction';
import { Register } from '../registers';
import { emitInstruction } from '../semantics';
import { type Destination, Emitter, type Span } from '../semantics/emitter';
import { type Expression, literal } from '../semantics/source';
import { Slot } from '../slots';
import type { Node } from './flow-graph';
import type { Exit } from './step';
import { writeSearch } from './search';
import { type Pointer, Window } from './window';

/** The statements that lead to a node, or undefined if its code belongs right here. */
export type Route = (to: Node) => string | undefined;

/** Where a region has given up this often, its window probably lies across two pages. */
const MANY_SETBACKS = 10;

/** What is known at one point of the code. */
interface Path {
  readonly node: Node;
  /** Instructions before `node` that have not yet been taken off the budget. */
  readonly uncounted: number;
  /** By register. */
  readonly pointers: Pointer[];
  readonly windows: Window[];
  /** Otherwise every access has a check of its own. */
  sharesWindows: boolean;
}

/**
 * Writes a region's code, with registers in local variables. It knows only the quick way to do things: at a
 * TLB miss, a fault or an access across two pages it leaves the region, and the instruction runs as a step.
 */
export class RegionEmitter extends Emitter {
  readonly exits: Exit[] = [];
  readonly variables = new Set<string>();
  readonly slotsUsed = new Set<number>();
  readonly slotsChanged = new Set<number>();
  /** The most instructions that can run between two checks of the budget. */
  overdraft = 0;
  /** For a tree, the most that can have run since a check when it begins. */
  private readonly leads = new Map<Node, number>();
  private lead = 0;
  /** A function stands for a line that may still change. */
  private lines: (string | (() => string))[] = [];
  private anchors = 0;
  private path!: Path;
  private route!: Route;

  /**
   * The code of `root` and of all the nodes that can be reached only through it. It never runs off its end.
   * Trees come in the order in which they are laid out.
   */
  tree(root: Node, route: Route): string {
    this.route = route;
    this.lines = [];
    this.lead = this.leads.get(root) ?? 0;
    this.knownRecipe = undefined;
    const pointers = Array.from({ length: Slot.recipe }, () => this.newPointer());
    this.follow({ node: root, uncounted: 0, pointers, windows: [], sharesWindows: true });
    return this.lines.map((line) => (typeof line === 'string' ? line : line())).join('\n');
  }

  /** The statement for when the budget is found spent at the head of a loop. */
  stopAt(head: Node): string {
    this.leads.delete(head);
    return this.leave(head, head.step.address, 0);
  }

  line(statement: string): void {
    this.lines.push(statement);
  }

  constant(value: number): Expression {
    return literal(value);
  }

  slot(index: number): Expression {
    this.slotsUsed.add(index);
    return Register[index] ?? Slot[index];
  }

  override keep(value: Expression): Expression {
    const name = super.keep(value);
    this.variables.add(name);
    return name;
  }

  override setSlot(index: number, value: Expression): void {
    super.setSlot(index, value);
    this.slotsChanged.add(index);
    if (index < Slot.recipe) this.path.pointers[index] = this.newPointer();
  }

  override setToOffset(target: Register, source: Register, offset: number): void {
    const pointer = this.pointerFrom(source, offset);
    super.setToOffset(target, source, offset);
    this.path.pointers[target] = pointer;
  }

  span(operand: MemoryOperand, access: 'read' | 'write'): Span {
    const { base, index, displacement = 0, size, addressSize } = operand;
    const straddles = base === undefined && pageOf(displacement) !== pageOf(displacement + size - 1);
    if (index !== undefined || addressSize !== 4 || straddles || !this.path.sharesWindows)
      return this.spanAt(this.address(operand), size, access);
    const pointer =
      base === undefined ? { anchor: 0, offset: displacement } : this.pointerFrom(base, displacement);
    // A stack is as good as always writable. Other memory that is being read may well not be.
    const isStack = base === Register.esp || base === Register.ebp;
    const window =
      this.path.windows.find(
        (open) => (open.forWriting || access === 'read' || isStack) && open.include(pointer, size),
      ) ?? this.openWindow(this.address(operand), pointer, size, access);
    window.forWriting ||= access === 'write';
    return this.spanIn(window, pointer);
  }

  spanAt(address: Expression, size: number, access: 'read' | 'write'): Span {
    const pointer = this.newPointer();
    return this.spanIn(this.openWindow(`(${address})`, pointer, size, access), pointer);
  }

  faultIf(condition: Expression): void {
    this.line(`if (${condition}) ${this.giveUp()}`);
  }

  tellIf(condition: Expression): void {
    this.faultIf(condition);
  }

  withSpareTime(body: (spare: Expression) => Expression): void {
    this.line(`budget = budget - ${body('budget')} | 0;`);
  }

  addressOf(destination: Destination): Expression {
    return literal(this.resolve(destination));
  }

  jump(destination: Destination): void {
    this.jumpTo(this.resolve(destination));
  }

  jumpToValue(target: Expression): void {
    const { node, uncounted } = this.path;
    const guesses = [...node.successors.keys()].sort((a, b) => a - b);
    const tryGuess = (address: number): void =>
      this.when(`${target} === ${literal(address)}`, () => this.jumpTo(address));
    if (guesses.length > 0) writeSearch((text) => this.line(text), target, guesses, tryGuess);
    this.line(`state[${Slot.target}] = ${target};`);
    this.line(this.leave(node, undefined, uncounted + 1));
  }

  private resolve(destination: Destination): number {
    const { next, address, operands } = this.path.node.instruction;
    if (destination === 'target') return (operands[0] as ImmediateOperand).value;
    return destination === 'next' ? next : address;
  }

  private jumpTo(address: number): void {
    const { node, pointers, windows, sharesWindows } = this.path;
    const uncounted = this.path.uncounted + 1;
    const successor = node.successors.get(address);
    if (!successor) return this.line(this.leave(node, address, uncounted));
    this.checkFetch(successor, uncounted);
    this.leads.set(successor, Math.max(this.leads.get(successor) ?? 0, this.lead + uncounted));
    const route = this.route(successor);
    if (route) this.line(`budget = budget - ${uncounted} | 0; ${route}`);
    else
      this.follow({
        node: successor,
        uncounted,
        pointers: [...pointers],
        windows: [...windows],
        sharesWindows,
      });
  }

  /** Code on another page is fetched through the TLB like any data, so that a region leaves the TLB as steps would. */
  private checkFetch(to: Node, uncounted: number): void {
    const known = this.path.node.step.origin.frames;
    for (const [page, code] of to.step.origin.frames) {
      if (known.get(page) === code) continue;
      // The quick tables never have frame 0.
      const isMissing = `${this.tlb}Readable[${page}] !== ${literal(code.frame << PAGE_SHIFT || -1)}`;
      this.line(`if (${isMissing}) ${this.leave(to, to.step.address, uncounted, true)}`);
    }
  }

  private get tlb(): string {
    return this.isUser ? 'user' : 'supervisor';
  }

  /** Writes the code from a node on, then takes up the path that it branched from. */
  private follow(path: Path): void {
    const { path: outerPath, knownRecipe, temporaries } = this;
    const { instruction, step } = path.node;
    if (step.setbacks >= MANY_SETBACKS) path.sharesWindows = false;
    this.overdraft = Math.max(this.overdraft, this.lead + path.uncounted + 1);
    this.path = path;
    this.temporaries = 0;
    emitInstruction(this, instruction);
    this.path = outerPath;
    this.knownRecipe = knownRecipe;
    this.temporaries = temporaries;
  }

  /** A statement that leaves the region. */
  private leave({ step }: Node, address: number | undefined, uncounted: number, gaveUp = false): string {
    return `{ exit = ${this.exits.push({ address, uncounted, gaveUp, step }) - 1}; break region; }`;
  }

  private giveUp(): string {
    const { node, uncounted } = this.path;
    return this.leave(node, node.step.address, uncounted, true);
  }

  private newPointer(): Pointer {
    return { anchor: ++this.anchors, offset: 0 };
  }

  private pointerFrom(register: Register, offset: number): Pointer {
    const pointer = this.path.pointers[register];
    return { anchor: pointer.anchor, offset: pointer.offset + offset };
  }

  private openWindow(address: Expression, pointer: Pointer, size: number, access: 'read' | 'write'): Window {
    const name = `p${this.path.windows.length}`;
    const window = new Window(name, address, pointer, size, access === 'write');
    const giveUp = this.giveUp();
    this.variables.add(name);
    this.path.windows.push(window);
    this.lines.push(() => window.check(this.tlb, giveUp));
    return window;
  }

  private spanIn(window: Window, pointer: Pointer): Span {
    return (offset, size, kind = 'Int') => {
      const [type, where] = [`${kind}${bitsIn(size)}`, window.physical(pointer.offset + offset)];
      return {
        value: `ram.get${type}(${where}, true)`,
        set: (value) => this.line(`ram.set${type}(${where}, ${value}, true);`),
      };
    };
  }
}
