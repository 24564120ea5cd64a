/* What a debugger is told about the source. None of it changes the code. */
import type { Node } from './nodes';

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

export interface RoutineSource extends Span {
  variables(): SourceVariable[];
}

export interface SourceVariable {
  readonly name: string;
  /** A local, a word of memory, or the value itself. */
  readonly home: Node;
}
