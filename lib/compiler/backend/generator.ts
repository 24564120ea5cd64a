import { FIRST_ABORT_VECTOR, AbortReason } from '../../abi/aborts';
import type { Platform } from '../../abi/platform';
import { isDivision, WORD, type Load, type Node, type NonNull } from '../ir/nodes';
import type { Position } from '../ir/source';
import type { Frame } from './frame';
import { Condition } from './jumps';
import type { Heap } from './stack';
import { EAX, ECX, EDX, immediate, X86, type Memory, type Operand, type Register } from './x86';

/** The state of generating one routine, and the ways of getting at operands that all instructions share. */
export abstract class Generator {
  readonly code = new X86();
  /** The label of the routine's epilogue. */
  readonly exit = {};
  mostPushed = 0;
  private pushed = 0;

  constructor(
    readonly frame: Frame,
    readonly heap: Heap,
    readonly platform: Platform,
  ) {}

  /** Leaves the node's value in `target`, which is EAX unless the node is light. */
  abstract evaluate(node: Node, target?: Register): void;
  /** Runs the node for its effects alone. */
  abstract execute(node: Node): void;

  get isEdxFree(): boolean {
    return ![...this.frame.homes.values()].includes(EDX);
  }

  /** Makes the node's position that of the code to come. Gives the one before, to be put back. */
  enter(node: Node): Position | undefined {
    const outer = this.code.at;
    this.code.at = node.at ?? outer;
    return outer;
  }

  /** Kills the process, unless `pass` jumps to the label that it is given. This stays on the line at fault. */
  abortUnless(pass: (label: object) => void, reason: AbortReason, details: Node[] = []): void {
    const passed = {};
    pass(passed);
    details.toReversed().forEach((detail) => this.push(detail));
    this.code.int(FIRST_ABORT_VECTOR + reason);
    this.dropArguments(details.length);
    this.code.place(passed);
  }

  /** The same, unless the flags meet `condition`. */
  require(condition: Condition, reason: AbortReason): void {
    this.abortUnless((passed) => this.code.jump(passed, condition), reason);
  }

  push(node: Node): void {
    this.pushOperand(this.operand(node));
  }

  pushOperand(operand: Operand): void {
    this.code.push(operand);
    this.mostPushed = Math.max(this.mostPushed, ++this.pushed);
  }

  pop(target: Register): void {
    this.code.pop(target);
    this.pushed--;
  }

  /** The routine that was called has taken its arguments off the stack. */
  dropArguments(count: number): void {
    this.pushed -= count;
  }

  /** The operand that stands for `node` with no code at all, if there is one. */
  direct(node: Node): Operand | undefined {
    if (node.kind === 'constant') return immediate(node.value);
    if (node.kind === 'address') return immediate(0, node.datum);
    if (node.kind === 'local') return this.frame.homes.get(node);
    const isDirect = node.kind === 'load' && node.width === WORD && this.partsToCompute(node).length === 0;
    return isDirect ? this.memory(node) : undefined;
  }

  /** A light node can be evaluated in any one register, and touches no other. */
  isLight(node: Node): boolean {
    if (node.kind === 'nonNull') return this.isLight(node.value);
    if (node.kind === 'load') {
      const parts = this.partsToCompute(node);
      return parts.length < 2 && parts.every((part) => this.isLight(part));
    }
    if (node.kind !== 'binary') return this.direct(node) !== undefined;
    if (isDivision(node.operator)) return false;
    const right = this.direct(node.right);
    const needsCl = ['<<', '>>', '>>>'].includes(node.operator) && right?.kind !== 'immediate';
    return right !== undefined && !needsCl && this.isLight(node.left);
  }

  /** An operand that holds the node's value, evaluated into `scratch` if need be. */
  operand(node: Node, scratch: Register = EAX): Operand {
    if (node.kind === 'load' && node.width === WORD) return this.memory(node, scratch);
    if (node.kind === 'nonNull') return this.present(node, scratch);
    const direct = this.direct(node);
    if (direct === undefined) this.evaluate(node, scratch);
    return direct ?? scratch;
  }

  /** The register that holds the node's value: its own, or else `scratch`. */
  register(node: Node, scratch: Register = EAX): Register {
    const operand = this.operand(node, scratch);
    if (operand.kind === 'register') return operand;
    this.code.mov(scratch, operand);
    return scratch;
  }

  private present(node: NonNull, scratch: Register): Register {
    const outer = this.enter(node);
    const register = this.register(node.value, scratch);
    if (node.isUnlikely) this.code.arithmetic('cmp', register, addressed(register, immediate(0), 1));
    else {
      this.code.arithmetic('cmp', register, immediate(0));
      this.require(Condition.NotEqual, AbortReason.NullReference);
    }
    this.code.at = outer;
    return register;
  }

  /** Evaluates `left` into EAX and then `right`, whose operand it gives. That may use ECX. */
  pair(left: Node, right: Node): Operand {
    this.evaluate(left);
    if (this.isLight(right)) return this.operand(right, ECX);
    this.pushOperand(EAX);
    this.code.mov(ECX, this.operand(right));
    this.pop(EAX);
    return ECX;
  }

  /** The memory that `load` names. Its address may use `scratch`; unless it is light, also EAX and ECX. */
  memory(load: Load, scratch: Register = EAX): Memory {
    const parts = this.partsToCompute(load);
    // An index never assigns the base's variable, so a base in a register may be read last.
    if (parts.length === 2) {
      this.code.mov(ECX, this.pair(load.base, load.index));
      return addressed(EAX, ECX, load.width);
    }
    const [base, index] = [load.base, load.index].map((part) => {
      if (!parts.includes(part)) return this.direct(part) as Operand;
      return this.register(part, scratch);
    });
    return addressed(base, index, load.width);
  }

  /** The parts of an address that are neither in a register nor known. */
  partsToCompute({ base, index }: Load): Node[] {
    return [base, index].filter((part) => {
      if (part.kind === 'local') return this.frame.homes.get(part)?.kind !== 'register';
      return part.kind !== 'constant' && part.kind !== 'address';
    });
  }
}

export function addressed(base: Operand, index: Operand, scale: number): Memory {
  const memory: Memory = { kind: 'memory', offset: 0 };
  if (base.kind === 'register') memory.base = base;
  if (base.kind === 'immediate') Object.assign(memory, { offset: base.value, name: base.name });
  if (index.kind === 'register') Object.assign(memory, { index, scale });
  if (index.kind === 'immediate') memory.offset = (memory.offset + index.value * scale) | 0;
  return memory;
}
