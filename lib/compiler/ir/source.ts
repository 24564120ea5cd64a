/* What a debugger is told about the source. */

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

/** How the ELF file names the sources: each by a path that, unless it is absolute, starts at `folder`. */
export interface SourceNames {
  readonly folder: string;
  readonly nameOf: (file: string) => string;
}
