/* What a debugger is told about the source. */
import type { Node, Routine } from './nodes';

export interface Position {
  readonly file: string;
  readonly line: number;
  /** In characters from the file's start. */
  readonly offset: number;
}

export interface Span {
  readonly start: Position;
  readonly end: Position;
}

/** An object's word is the address of its fields, and a sequence's that of its length and its elements' address. */
export type SourceType =
  | { kind: 'base'; name: string; encoding: 'boolean' | 'signed' | 'unsigned' | 'character'; size: number }
  | { kind: 'enum'; name: string; members: [string, number][] }
  | { kind: 'boxed'; inner: SourceType }
  | { kind: 'object'; name: string; fields(): [string, SourceType][] }
  | { kind: 'sequence'; element: SourceType; nullable?: boolean };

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

/** How the ELF file names the sources: each by a path that, unless it is absolute, starts at `folder`. */
export interface SourceNames {
  readonly folder: string;
  readonly nameOf: (file: string) => string;
}
