/*
 * Keeps the heap and the stack apart. The heap grows up towards the stack, and the word `limit` holds its end plus
 * `reserve`: the most stack that is used between one comparison of ESP with that word and the next. Start-up,
 * each allocation and each recursive routine compare them. Every call names its routine, so the rest need not.
 */
import { constant, NOTHING } from '../ir/build';
import { writableData } from '../ir/data';
import { childrenOf, WORD, type Node, type Routine } from '../ir/nodes';
import type { CompiledRoutine } from './frame';
import { Condition } from './jumps';
import type { LinkName } from './machine-code';
import { EAX, ECX, ESP, immediate, X86, type Memory } from './x86';

/** What `new` leaves to the stack. Without it, a full heap would mostly show as a stack overflow in the next call. */
const STACK_HEADROOM = 512;

function calleesIn(node: Node): Routine[] {
  const inner = childrenOf(node).flatMap(calleesIn);
  return node.kind === 'call' ? [node.routine, ...inner] : inner;
}

/** Routines that call themselves by way of others, among them at least one of each circle of calls. */
function findRecursive(entry: Routine): Set<Routine> {
  const [recursive, seen] = [new Set<Routine>(), new Set<Routine>()];
  const path: Routine[] = [];
  const visit = (routine: Routine): void => {
    if (path.includes(routine)) path.slice(path.indexOf(routine)).forEach((member) => recursive.add(member));
    if (seen.has(routine)) return;
    seen.add(routine);
    path.push(routine);
    for (const callee of new Set(calleesIn(routine.body))) visit(callee);
    path.pop();
  };
  visit(entry);
  return recursive;
}

export class Heap {
  readonly limitDatum = writableData([constant(0)], '_heap_limit').datum;
  readonly limit: Memory = { kind: 'memory', offset: 0, name: this.limitDatum };
  readonly reserve: LinkName = {};
  readonly allocator: Routine = { name: '_allocate', parameters: [], body: NOTHING };
  readonly recursive: Set<Routine>;

  constructor(private readonly entry: Routine) {
    this.recursive = findRecursive(entry);
  }

  checksStack(routine: Routine): boolean {
    return routine === this.entry || this.recursive.has(routine);
  }

  /** Takes a size in EAX and gives an address there, or sets the carry flag. Only ECX is lost. */
  generateAllocator(): CompiledRoutine {
    const [code, full] = [new X86(), {}];
    code.arithmetic('add', EAX, this.limit);
    code.lea(ECX, { kind: 'memory', base: ESP, offset: -STACK_HEADROOM });
    code.arithmetic('cmp', ECX, EAX);
    code.jump(full, Condition.Below);
    code.xchg(EAX, this.limit);
    code.arithmetic('sub', EAX, immediate(0, this.reserve));
    code.place(full);
    code.ret(0);
    return { ...code.finish(), frame: { homes: new Map(), saved: [], slots: 0 }, stackBytes: WORD };
  }

  measureReserve(routines: ReadonlyMap<LinkName, CompiledRoutine>): number {
    const depths = new Map<LinkName, number>();
    const depthOf = (routine: LinkName): number => {
      if (depths.has(routine)) return depths.get(routine) as number;
      const { relocations, stackBytes } = routines.get(routine) as CompiledRoutine;
      const unchecked = relocations.filter(
        ({ name }) => routines.has(name) && !this.checksStack(name as Routine),
      );
      const depth = stackBytes + unchecked.reduce((most, { name }) => Math.max(most, depthOf(name)), 0);
      depths.set(routine, depth);
      return depth;
    };
    return [...routines.keys()].reduce((most: number, routine) => Math.max(most, depthOf(routine)), 0);
  }
}
