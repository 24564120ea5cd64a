/* Makes nodes, working out at once whatever is already known. */
import type { AbortReason } from '../../abi/aborts';
import { contains, isDivision, isNothing, isStatic, WORD } from './nodes';
import type { Constant, Label, Load, Local, Node, Operator, Relation, Width } from './nodes';

export const constant = (value: number): Constant => ({ kind: 'constant', value: value | 0 });
export const ZERO = constant(0);
export const ONE = constant(1);
export const NOTHING: Node = { kind: 'sequence', steps: [] };

export const newLocal = (): Local => ({ kind: 'local' });
export const newLabel = (): Label => ({ kind: 'label' });
export const jump = (label: Label): Node => ({ kind: 'jump', label });
export const assign = (target: Local | Load, value: Node): Node => ({ kind: 'assign', target, value });

export function sequence(...parts: (Node | Node[])[]): Node {
  const steps = parts.flat().flatMap((part) => (part.kind === 'sequence' ? part.steps : part));
  return steps.length === 1 ? steps[0] : { kind: 'sequence', steps };
}

/** Element `index` of the elements that start at `base`, to read or to assign. */
export function cell(base: Node, index: Node | number, width: Width = WORD): Load {
  return { kind: 'load', base, index: typeof index === 'number' ? constant(index) : index, width };
}

/** The value of a cell. That of a read-only one may be known already. */
export function read(from: Load): Node {
  const { base, index, width } = from;
  if (base.kind !== 'address' || !base.datum.readOnly || index.kind !== 'constant') return from;
  const offset = index.value * width;
  const word = base.datum.words[Math.floor(offset / WORD)];
  if (width === WORD || word?.kind !== 'constant') return word ?? from;
  return constant((word.value >>> (8 * (offset % WORD))) & ((1 << (8 * width)) - 1));
}

const OPERATIONS: Record<Operator, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': Math.imul,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  'unsigned/': (a, b) => (a >>> 0) / (b >>> 0),
  'unsigned%': (a, b) => (a >>> 0) % (b >>> 0),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
};
const COMMUTATIVE: Operator[] = ['+', '*', '&', '|', '^'];

const assigns = (code: Node, local: Node): boolean =>
  contains(code, (node) => node.kind === 'assign' && node.target === local);

/** If the steps that lead up to `right` cannot change `left`, they go first, and `left` need not wait on the stack. */
function stepsFirst(left: Node, right: Node, join: (last: Node) => Node): Node | undefined {
  if (right.kind !== 'sequence' || isNothing(right)) return undefined;
  if (!isStatic(left) && (left.kind !== 'local' || assigns(right, left))) return undefined;
  return sequence(right.steps.with(-1, join(right.steps[right.steps.length - 1])));
}

export function binary(operator: Operator, left: Node, right: Node): Node {
  const reordered = stepsFirst(left, right, (last) => binary(operator, left, last));
  if (reordered) return reordered;
  if (right.kind !== 'constant') {
    // The processor takes an immediate only on the right.
    const swap = left.kind === 'constant' && COMMUTATIVE.includes(operator);
    return swap ? binary(operator, right, left) : { kind: 'binary', operator, left, right };
  }
  const traps = right.value === 0 && isDivision(operator);
  if (left.kind === 'constant' && !traps) return constant(OPERATIONS[operator](left.value, right.value));
  if (operator === '+' && left.kind === 'binary' && left.operator === '+' && left.right.kind === 'constant')
    return binary('+', left.left, constant(left.right.value + right.value));
  const neutral = operator === '*' || operator === '/' ? 1 : operator === '&' ? -1 : 0;
  return right.value === neutral && !traps ? left : { kind: 'binary', operator, left, right };
}

const RELATIONS: Record<Relation, (a: number, b: number) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  below: (a, b) => a >>> 0 < b >>> 0,
};

/** Gives 1 or 0. */
export function compare(relation: Relation, left: Node, right: Node): Node {
  const reordered = stepsFirst(left, right, (last) => compare(relation, left, last));
  if (reordered) return reordered;
  if (left.kind !== 'constant' || right.kind !== 'constant')
    return { kind: 'compare', relation, left, right };
  return RELATIONS[relation](left.value, right.value) ? ONE : ZERO;
}

export const not = (test: Node): Node => compare('==', test, ZERO);

/** Any `test` but 0 counts as true. */
export function choice(test: Node, whenTrue: Node, whenFalse: Node = NOTHING): Node {
  if (isStatic(test)) return test.kind === 'address' || test.value !== 0 ? whenTrue : whenFalse;
  return { kind: 'choice', test, whenTrue, whenFalse };
}

export function check(test: Node, reason: AbortReason, ...details: Node[]): Node {
  return test.kind === 'constant' && test.value !== 0 ? NOTHING : { kind: 'check', test, reason, details };
}

export function nonNull(value: Node, isUnlikely = false): Node {
  return value.kind === 'address' ? value : { kind: 'nonNull', value, isUnlikely };
}

/** Runs `body` for as long as `test` holds. The test comes last, so that a round takes one jump. */
export function repeat(test: Node, body: Node, { testFirst = true } = {}): Node {
  const [top, bottom] = [newLabel(), newLabel()];
  const round = sequence(top, body, bottom, choice(test, jump(top)));
  return sequence(testFirst ? jump(bottom) : NOTHING, { kind: 'loop', body: round });
}

/** Runs `body` with an index that counts from 0 up to `count`, which must have no effects. */
export function countUp(count: Node, body: (index: Local) => Node): Node {
  const index = newLocal();
  const round = sequence(body(index), assign(index, binary('+', index, ONE)));
  return sequence(assign(index, ZERO), repeat(compare('<', index, count), round));
}

/**
 * Evaluates each of `values` once, in order, and gives `use` stand-ins that it may read any number of times.
 * `later` is code that runs while the stand-ins are in use, and so might assign the variables among them.
 */
export function using(values: Node[], use: (...held: Node[]) => Node, later: Node = NOTHING): Node {
  const steps: Node[] = [];
  const held = values.map((value, position) => {
    if (isStatic(value)) return value;
    const following = [...values.slice(position + 1), later];
    if (value.kind === 'local' && !following.some((node) => assigns(node, value))) return value;
    const copy = newLocal();
    steps.push(assign(copy, value));
    return copy;
  });
  return sequence(steps, use(...held));
}
