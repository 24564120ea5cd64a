import ts from 'typescript';
import { AbortReason } from '../../abi/aborts';
import { PAGE_SIZE } from '../../abi/memory-map';
import type { Platform } from '../../abi/platform';
import { isInLibc } from '../frontend/host';
import type { CheckedProgram } from '../frontend/load';
import { nameOf, type Callable } from '../frontend/syntax';
import { assign, cell, check, NOTHING, ONE } from '../ir/build';
import { zeroedData } from '../ir/data';
import { WORD, type Load, type Local, type Node, type Routine } from '../ir/nodes';
import { StringPool } from './storage/string-pool';
import { TypeReader } from './types/type-reader';
import type { ValueType } from './types/value-type';

export interface Variable {
  readonly type: ValueType;
  /** A local, a word of memory, or the value itself if that is known and never changes. */
  readonly home: Node;
  /** For a variable that is declared without a value: whether it has been given one. */
  readonly assigned?: Local | Load;
}

/** A routine whose body is still to be lowered. */
export interface Request {
  readonly routine: Routine;
  readonly callable: Callable;
  readonly argumentCount: number;
}

/** Beyond this in all, large module-level arrays are left to the heap, where they fail with a message. */
const MOST_STATIC_BYTES = 1 << 20;

function symbolName(callable: Callable): string {
  if (ts.isClassDeclaration(callable)) return `${nameOf(callable)}.constructor`;
  const { parent } = callable;
  if (ts.isClassDeclaration(parent)) return `${nameOf(parent)}.${nameOf(callable)}`;
  return nameOf(ts.isVariableDeclaration(parent) ? parent : callable);
}

/**
 * What all the routines of a program share.
 *
 * A function is lowered as soon as the start-up code, taken in order, could first call it. So whatever is
 * `initialised` at that moment is so whenever the function runs, and only the rest needs a run-time check.
 */
export class Unit {
  readonly checker: ts.TypeChecker;
  readonly types: TypeReader;
  readonly strings = new StringPool();
  readonly globals = new Map<ts.Node, Variable>();
  private readonly routines = new Map<Callable, Routine[]>();
  private readonly requests: Request[] = [];
  private readonly initialised = new Set<ts.Node>();
  private readonly initialisedFlags = new Map<ts.Node, Load>();

  private staticBytes = 0;

  constructor(
    readonly program: CheckedProgram,
    readonly platform: Platform,
    private readonly lowerRequest: (request: Request) => void,
  ) {
    this.checker = program.checker;
    this.types = new TypeReader(program.checker);
  }

  /** There is one routine for each number of arguments, which works out the missing ones' defaults itself. */
  routine(callable: Callable, argumentCount: number): Routine {
    const variants = this.routines.get(callable) ?? [];
    this.routines.set(callable, variants);
    if (variants[argumentCount] === undefined) {
      variants[argumentCount] = { name: symbolName(callable), parameters: [], body: NOTHING };
      this.requests.push({ routine: variants[argumentCount], callable, argumentCount });
    }
    return variants[argumentCount];
  }

  /** A call of one of libc's functions. */
  libc(name: string, ...args: Node[]): Node {
    return {
      kind: 'call',
      routine: this.routine(this.program.runtime.get(name) as Callable, args.length),
      args,
    };
  }

  /** Whether an array of `size` bytes may be laid out before the program runs. */
  reserveStatic(size: number): boolean {
    const hasRoom = size <= PAGE_SIZE || this.staticBytes + size <= MOST_STATIC_BYTES;
    if (hasRoom) this.staticBytes += size;
    return hasRoom;
  }

  isRequested(callable: Callable): boolean {
    return this.routines.has(callable);
  }

  lowerRequests(): void {
    for (let next = this.requests.shift(); next; next = this.requests.shift()) this.lowerRequest(next);
  }

  /** Kills the process if it uses a module-level variable, a class or an enum before its declaration has run. */
  requireInitialised(declaration: ts.Node): Node {
    if (this.initialised.has(declaration) || isInLibc(declaration)) return NOTHING;
    const flag = this.initialisedFlags.get(declaration) ?? cell(zeroedData(WORD), 0);
    this.initialisedFlags.set(declaration, flag);
    return check(flag, AbortReason.Uninitialised);
  }

  markInitialised(declaration: ts.Node): Node {
    this.lowerRequests();
    this.initialised.add(declaration);
    const flag = this.initialisedFlags.get(declaration);
    return flag ? assign(flag, ONE) : NOTHING;
  }
}
