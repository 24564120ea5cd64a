/* Gathers what the entry routine can reach, and gives everything an address. The rest is dropped. */
import type { Platform } from '../../abi/platform';
import { constant } from '../ir/build';
import { writableData } from '../ir/data';
import { WORD, type Datum, type Routine } from '../ir/nodes';
import { HERE, type LinkName, type MachineCode, type Relocation } from './assembler';
import type { Heap } from './generator';
import { Misfit, placeSections } from './layout';
import { generateRoutine, type CompiledRoutine } from './routine';
import { MissingCall } from './special';

const SECTION_NAMES = ['.text', '.rodata', '.data', '.bss'] as const;
type SectionName = (typeof SECTION_NAMES)[number];

export interface FileSection {
  readonly name: string;
  readonly address?: number;
  readonly bytes: ArrayLike<number>;
}

export interface Section extends FileSection {
  readonly name: SectionName;
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly symbols: { name: string; address: number; size: number }[];
}

export interface LinkedRoutine extends CompiledRoutine {
  readonly routine: Routine;
  readonly address: number;
  readonly size: number;
}

export interface Linked {
  /** As `SECTION_NAMES` lists them. The program starts at the first byte of the first. */
  readonly sections: Section[];
  readonly routines: LinkedRoutine[];
  /** What was dropped has none. */
  readonly addresses: ReadonlyMap<LinkName, number>;
}

interface Piece extends MachineCode {
  readonly section: SectionName;
  readonly stackBytes?: number;
}

function pieceOfData({ readOnly, size, words }: Datum): Piece {
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  const relocations: Relocation[] = [];
  words.forEach((word, position) => {
    if (word.kind === 'constant') view.setInt32(position * WORD, word.value, true);
    else relocations.push({ offset: position * WORD, name: word.datum, relative: false });
  });
  return { section: readOnly ? '.rodata' : words.length > 0 ? '.data' : '.bss', bytes, relocations };
}

function gather(entry: Routine, heap: Heap, platform: Platform): Map<Routine | Datum, Piece> {
  const pieces = new Map<Routine | Datum, Piece>();
  const missing = new Set<string>();
  // A set's iterator also visits what is added on the way.
  const reached = new Set<Routine | Datum>([entry]);
  for (const item of reached) {
    const piece: Piece =
      'body' in item ? { section: '.text', ...generateRoutine(item, heap, platform) } : pieceOfData(item);
    pieces.set(item, piece);
    for (const { name } of piece.relocations) {
      if (name instanceof MissingCall) missing.add(name.call);
      else if (name !== heap.reserve && name !== HERE) reached.add(name as Routine | Datum);
    }
  }
  if (missing.size === 0) return pieces;
  const calls = `call${missing.size > 1 ? 's' : ''} ${[...missing].join(', ')}`;
  throw new Misfit(`needs the system ${calls}, which this kernel lacks`);
}

/** Each source file's code lies together, for a debugger takes it as one range. */
function byFile<T>(pieces: Map<Routine | Datum, T>): [Routine | Datum, T][] {
  const fileOf = (item: Routine | Datum): string | undefined =>
    'body' in item ? item.source?.start.file : undefined;
  const files = [...new Set([...pieces.keys()].map(fileOf))];
  return [...pieces].sort(([a], [b]) => files.indexOf(fileOf(a)) - files.indexOf(fileOf(b)));
}

export function link(entry: Routine, platform: Platform): Linked {
  const heap: Heap = { limit: writableData([constant(0)], '_heap_limit'), reserve: {} };
  const pieces = gather(entry, heap, platform);
  const values = new Map<LinkName, number>();
  const valueOf = (name: LinkName): number => values.get(name) as number;

  const contents = SECTION_NAMES.map((name) => byFile(pieces).filter(([, piece]) => piece.section === name));
  const sizes = contents.map((members) => members.reduce((sum, [, { bytes }]) => sum + bytes.length, 0));
  const addresses = placeSections(sizes, platform);
  let next = 0;
  const layout = contents.map((members, i) => {
    next = addresses[i];
    for (const [item, piece] of members) {
      values.set(item, next);
      next += piece.bytes.length;
    }
    return { name: SECTION_NAMES[i], address: addresses[i], size: sizes[i], members };
  });

  const reserve = [...pieces.values()].reduce((most, piece) => Math.max(most, piece.stackBytes ?? 0), 0);
  values.set(heap.reserve, reserve);
  new DataView((pieces.get(heap.limit.datum) as Piece).bytes.buffer).setInt32(0, next + reserve, true);

  const sections = layout.map(({ name, address, size, members }) => {
    const section: Section = { name, address, bytes: new Uint8Array(size), symbols: [] };
    for (const [item, piece] of members) {
      relocate(piece, valueOf(item), valueOf);
      section.bytes.set(piece.bytes, valueOf(item) - address);
      if (item.name)
        section.symbols.push({ name: item.name, address: valueOf(item), size: piece.bytes.length });
    }
    return section;
  });
  const routines = contents[0].map(([routine, piece]) => ({
    ...piece,
    routine,
    address: valueOf(routine),
    size: piece.bytes.length,
  }));
  return { sections, routines: routines as unknown as LinkedRoutine[], addresses: values };
}

function relocate(piece: Piece, address: number, valueOf: (name: LinkName) => number): void {
  const view = new DataView(piece.bytes.buffer);
  for (const { offset, name, relative } of piece.relocations) {
    const origin = relative ? address + offset + WORD : 0;
    view.setInt32(
      offset,
      view.getInt32(offset, true) + (name === HERE ? address + offset : valueOf(name)) - origin,
      true,
    );
  }
}
