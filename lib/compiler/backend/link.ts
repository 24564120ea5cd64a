/* Gathers what the entry routine can reach, and gives everything an address. The rest is dropped. */
import { CODE_START, DATA_START, PAGE_SIZE } from '../../abi/memory-map';
import { constant } from '../ir/build';
import { alignUp, writableData } from '../ir/data';
import { WORD, type Datum, type Routine } from '../ir/nodes';
import type { LinkName, MachineCode, Relocation } from './assembler';
import type { Heap } from './generator';
import { generateRoutine } from './routine';

const SECTION_NAMES = ['.text', '.rodata', '.data', '.bss'] as const;
type SectionName = (typeof SECTION_NAMES)[number];

export interface Section {
  readonly name: SectionName;
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly symbols: { name: string; address: number; size: number }[];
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

function gather(entry: Routine, heap: Heap): Map<Routine | Datum, Piece> {
  const pieces = new Map<Routine | Datum, Piece>();
  // A set's iterator also visits what is added on the way.
  const reached = new Set<Routine | Datum>([entry]);
  for (const item of reached) {
    const piece: Piece =
      'body' in item ? { section: '.text', ...generateRoutine(item, heap) } : pieceOfData(item);
    pieces.set(item, piece);
    for (const { name } of piece.relocations) if (name !== heap.reserve) reached.add(name as Routine | Datum);
  }
  return pieces;
}

/** The four sections, in the order of their addresses. The program starts at the first byte of the first. */
export function link(entry: Routine): Section[] {
  const heap: Heap = { limit: writableData([constant(0)], '_heap_limit'), reserve: {} };
  const pieces = gather(entry, heap);
  const values = new Map<LinkName, number>();
  const valueOf = (name: LinkName): number => values.get(name) as number;

  let next = CODE_START;
  const layout = SECTION_NAMES.map((name) => {
    next = name === '.data' ? Math.max(DATA_START, alignUp(next, PAGE_SIZE)) : alignUp(next, WORD);
    const address = next;
    const members = [...pieces].filter(([, piece]) => piece.section === name);
    for (const [item, piece] of members) {
      values.set(item, next);
      next += piece.bytes.length;
    }
    return { name, address, size: next - address, members };
  });

  const reserve = [...pieces.values()].reduce((most, piece) => Math.max(most, piece.stackBytes ?? 0), 0);
  values.set(heap.reserve, reserve);
  new DataView((pieces.get(heap.limit.datum) as Piece).bytes.buffer).setInt32(0, next + reserve, true);

  return layout.map(({ name, address, size, members }) => {
    const section: Section = { name, address, bytes: new Uint8Array(size), symbols: [] };
    for (const [item, piece] of members) {
      relocate(piece, valueOf(item), valueOf);
      section.bytes.set(piece.bytes, valueOf(item) - address);
      if (item.name)
        section.symbols.push({ name: item.name, address: valueOf(item), size: piece.bytes.length });
    }
    return section;
  });
}

function relocate(piece: Piece, address: number, valueOf: (name: LinkName) => number): void {
  const view = new DataView(piece.bytes.buffer);
  for (const { offset, name, relative } of piece.relocations) {
    const origin = relative ? address + offset + WORD : 0;
    view.setInt32(offset, view.getInt32(offset, true) + valueOf(name) - origin, true);
  }
}
