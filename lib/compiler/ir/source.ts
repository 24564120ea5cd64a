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

/** A type in C's terms, for those are what debuggers know. Structures may refer to themselves. */
export type SourceType =
  | { readonly kind: 'base'; readonly name: string; readonly encoding: Encoding; readonly size: number }
  | { readonly kind: 'enum'; readonly name: string; readonly members: [string, number][] }
  | { readonly kind: 'pointer'; readonly target: SourceType }
  /** Each field is a word. */
  | { readonly kind: 'structure'; readonly name?: string; readonly fields: [string, SourceType][] }
  /** The elements of a sequence. */
  | { readonly kind: 'elements'; readonly element: SourceType };

export type Encoding = 'boolean' | 'signed' | 'unsigned' | 'character';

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
