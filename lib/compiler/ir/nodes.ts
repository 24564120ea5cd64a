/*
 * The intermediate form: a tree in which every value is one 32-bit word, and nothing of TypeScript is left.
 * A node evaluates its children in the order that `childrenOf` gives.
 */
import type { AbortReason } from '../../abi/aborts';
import type { Syscall } from '../../abi/syscalls';
import type { Position, SourceType, Span } from './source';

export const WORD = 4;
export type Width = 1 | 2 | 4;

/** A piece of memory that the linker places. What `words` leaves of `size` is zero. */
export interface Datum {
  readonly name?: string;
  readonly readOnly: boolean;
  size: number;
  words: Static[];
}

export interface Routine {
  readonly name: string;
  parameters: Local[];
  body: Node;
  source?: RoutineSource;
}

export interface SourceVariable {
  readonly name: string;
  readonly type: SourceType;
  /** A local, a word of memory, or the value itself. */
  readonly home: Node;
  readonly declared: Position;
  readonly isParameter?: boolean;
  /** Where a local can be seen, if not in all of its routine. */
  readonly block?: Span;
}

export interface RoutineSource extends Span {
  /** Where the variables are. These are kept for longer than the program needs them. */
  homes(): Node[];
  /** Asked only once all is lowered, and only of routines that are kept. */
  describe(): { variables: SourceVariable[]; result?: SourceType };
}

export interface Program {
  readonly entry: Routine;
  readonly variables: SourceVariable[];
}

const DIVISIONS = ['/', '%', 'unsigned/', 'unsigned%'] as const;
export type Operator = (typeof DIVISIONS)[number] | '+' | '-' | '*' | '&' | '|' | '^' | '<<' | '>>' | '>>>';
/** `below` compares without sign. */
export type Relation = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'below';

export type Constant = { kind: 'constant'; value: number };
export type Address = { kind: 'address'; datum: Datum };
/** A value that is known before the program runs. */
export type Static = Constant | Address;
/** A variable of one routine. Locals and labels are told apart by identity. */
export type Local = { kind: 'local' };
export type Label = { kind: 'label' };
/** The `width` bytes at `base + index * width`, zero-extended. */
export type Load = { kind: 'load'; base: Node; index: Node; width: Width };
/** Evaluates `value` first and the target's address after it. Gives `value`. */
export type Assign = { kind: 'assign'; target: Local | Load; value: Node };
export type Binary = { kind: 'binary'; operator: Operator; left: Node; right: Node };
export type Compare = { kind: 'compare'; relation: Relation; left: Node; right: Node };
export type Choice = { kind: 'choice'; test: Node; whenTrue: Node; whenFalse: Node };
/** Kills the process unless `test` holds. `details`, which have no effects, go to the kernel. */
type Check = { kind: 'check'; test: Node; reason: AbortReason; details: Node[] };
/** Gives `value`, or kills the process if that is null. If null `isUnlikely`, a read from it does that, by a page fault. */
export type NonNull = { kind: 'nonNull'; value: Node; isUnlikely?: boolean };
export type Fill = { kind: 'fill'; address: Node; count: Node; value: Node; width: Width };
/** `number` is the call's on our kernel. */
export type SystemCall = { kind: 'systemCall'; number: Syscall; args: Node[] };
/**
 * One locked instruction on a word, which gives what the word held. `add` adds its operand and `exchange`
 * stores it. `compareExchange` stores its second operand if the word equals its first.
 */
export type Atomic = {
  kind: 'atomic';
  operation: 'add' | 'exchange' | 'compareExchange';
  address: Node;
  operands: Node[];
};

/** A node without a position has that of the node around it. */
export type Node = { at?: Position } & (
  | Static
  | Local
  | Label
  | Load
  | Assign
  | Binary
  | Compare
  | Choice
  | Check
  | NonNull
  | Fill
  | SystemCall
  | Atomic
  /** The low word of the time-stamp counter. */
  | { kind: 'cycles' }
  /** Gives the value of its last step. */
  | { kind: 'sequence'; steps: Node[] }
  /** Takes `bytes`, a multiple of the word, from the heap. They are not cleared. */
  | { kind: 'allocate'; bytes: Node }
  | { kind: 'call'; routine: Routine; args: Node[] }
  | { kind: 'jump'; label: Label }
  /** Marks the code that may run many times: every backward jump stays inside one of these. */
  | { kind: 'loop'; body: Node }
  | { kind: 'return'; value: Node }
);

export function childrenOf(node: Node): Node[] {
  switch (node.kind) {
    case 'load':
      return [node.base, node.index];
    case 'assign':
      return [node.value, node.target];
    case 'binary':
    case 'compare':
      return [node.left, node.right];
    case 'choice':
      return [node.test, node.whenTrue, node.whenFalse];
    case 'check':
      return [node.test, ...node.details];
    case 'fill':
      return [node.address, node.count, node.value];
    case 'atomic':
      return [node.address, ...node.operands];
    case 'call':
    case 'systemCall':
      return node.args;
    case 'sequence':
      return node.steps;
    case 'nonNull':
    case 'return':
      return [node.value];
    case 'allocate':
      return [node.bytes];
    case 'loop':
      return [node.body];
    default:
      return [];
  }
}

export function contains(node: Node, matches: (node: Node) => boolean): boolean {
  return matches(node) || childrenOf(node).some((child) => contains(child, matches));
}

export function isStatic(node: Node): node is Static {
  return node.kind === 'constant' || node.kind === 'address';
}

export function isNothing(node: Node): boolean {
  return node.kind === 'sequence' && node.steps.length === 0;
}

export function isDivision(operator: Operator): boolean {
  return DIVISIONS.some((division) => division === operator);
}
