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

export class Heap {
  readonly limitDatum = writableData([constant(0)], '_heap_limit').datum;
  readonly limit: Memory = { kind: 'memory', offset: 0, name: this.limitDatum };
  readonly reserve: LinkName = {};
  readonly allocator: Routine = { name: '_allocate', parameters: [], body: NOTHING };
  /** Routines that can come to call themselves: at least one of each circle of calls. */
  readonly recursive = new Set<Routine>();
  /** Each routine comes after those that it calls, unless they are `recursive`. */
  private readonly calleesFirst = new Set([this.allocator]);

  /** Walks the calls with a stack of its own, for a chain of them may be longer than Node's allows. */
  constructor(private readonly entry: Routine) {
    const path = [{ routine: entry, callees: calleesIn(entry.body) }];
    while (path.length > 0) {
      const { routine, callees } = path[path.length - 1];
      const callee = callees.pop();
      if (callee === undefined) {
        this.calleesFirst.add(routine);
        path.pop();
      } else if (!this.calleesFirst.has(callee)) {
        const circle = path.findIndex((step) => step.routine === callee);
        if (circle < 0) path.push({ routine: callee, callees: calleesIn(callee.body) });
        else for (const step of path.slice(circle)) this.recursive.add(step.routine);
      }
    }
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

  measureReserve(routines: ReadonlyMap<Routine, CompiledRoutine>): number {
    const unchecked = new Map<LinkName, number>();
    let reserve = 0;
    for (const routine of this.calleesFirst) {
      const { relocations = [], stackBytes = 0 } = routines.get(routine) ?? {};
      const depth =
        stackBytes + relocations.reduce((most, { name }) => Math.max(most, unchecked.get(name) ?? 0), 0);
      if (!this.checksStack(routine)) unchecked.set(routine, depth);
      reserve = Math.max(reserve, depth);
    }
    return reserve;
  }
}
