/* Gathers what the entry routine can reach, and gives everything an address. The rest is dropped. */
import type { Platform } from '../../abi/platform';
import { WORD, type Datum, type Routine } from '../ir/nodes';
import type { CompiledRoutine } from './frame';
import { Misfit, placeSections } from './layout';
import { HERE, type LinkName, type MachineCode, type Relocation } from './machine-code';
import { generateRoutine } from './routine';
import { MissingCall } from './special';
import { Heap } from './stack';

const SECTION_NAMES = ['.text', '.rodata', '.data', '.bss'];

export interface FileSection {
  readonly name: string;
  readonly address?: number;
  readonly bytes: ArrayLike<number>;
}

export interface Section extends FileSection {
  readonly address: number;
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

const sectionOf = ({ readOnly, words }: Datum): string =>
  readOnly ? '.rodata' : words.length > 0 ? '.data' : '.bss';

function bytesOf({ size, words }: Datum): MachineCode {
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  const relocations: Relocation[] = [];
  words.forEach((word, position) => {
    if (word.kind === 'constant') view.setInt32(position * WORD, word.value, true);
    else relocations.push({ offset: position * WORD, name: word.datum, relative: false });
  });
  return { bytes, relocations };
}

function gather(
  entry: Routine,
  heap: Heap,
  platform: Platform,
): [Map<Routine, CompiledRoutine>, Map<Datum, MachineCode>] {
  const [routines, data] = [new Map<Routine, CompiledRoutine>(), new Map<Datum, MachineCode>()];
  const missing = new Set<string>();
  // A set's iterator also visits what is added on the way.
  const reached = new Set<Routine | Datum>([entry]);
  for (const item of reached) {
    if (!('body' in item)) data.set(item, bytesOf(item));
    else
      routines.set(
        item,
        item === heap.allocator ? heap.generateAllocator() : generateRoutine(item, heap, platform),
      );
    for (const { name } of ('body' in item ? routines.get(item) : data.get(item))?.relocations ?? []) {
      if (name instanceof MissingCall) missing.add(name.call);
      else if (name !== heap.reserve && name !== HERE) reached.add(name as Routine | Datum);
    }
  }
  if (missing.size === 0) return [routines, data];
  const calls = `call${missing.size > 1 ? 's' : ''} ${[...missing].join(', ')}`;
  throw new Misfit(`needs the system ${calls}, which this kernel lacks`);
}

/** Each source file's code lies together, for a debugger takes it as one range. */
function byFile(routines: Map<Routine, CompiledRoutine>): [Routine, CompiledRoutine][] {
  const files = new Set([...routines.keys()].map(({ source }) => source?.start.file));
  return [...files].flatMap((file) => [...routines].filter(([{ source }]) => source?.start.file === file));
}

export function link(entry: Routine, platform: Platform): Linked {
  const heap = new Heap(entry);
  const [compiled, data] = gather(entry, heap, platform);
  const code = byFile(compiled);
  const contents: [Routine | Datum, MachineCode][][] = [
    code,
    ...SECTION_NAMES.slice(1).map((name) => [...data].filter(([datum]) => sectionOf(datum) === name)),
  ];
  const sizes = contents.map((members) => members.reduce((sum, [, { bytes }]) => sum + bytes.length, 0));
  const reserve = heap.measureReserve(compiled);
  const starts = placeSections(sizes, reserve, platform);

  const addresses = new Map<LinkName, number>([[heap.reserve, reserve]]);
  const valueOf = (name: LinkName): number => addresses.get(name) as number;
  let next = 0;
  contents.forEach((members, i) => {
    next = starts[i];
    for (const [item, { bytes }] of members) {
      addresses.set(item, next);
      next += bytes.length;
    }
  });
  new DataView((data.get(heap.limitDatum) as MachineCode).bytes.buffer).setInt32(0, next + reserve, true);

  const sections = contents.map((members, i): Section => {
    const bytes = new Uint8Array(sizes[i]);
    const symbols = members.flatMap(([item, piece]) => {
      relocate(piece, valueOf(item), valueOf);
      bytes.set(piece.bytes, valueOf(item) - starts[i]);
      return item.name ? [{ name: item.name, address: valueOf(item), size: piece.bytes.length }] : [];
    });
    return { name: SECTION_NAMES[i], address: starts[i], bytes, symbols };
  });
  const routines = code.map(([routine, it]) => ({
    ...it,
    routine,
    address: valueOf(routine),
    size: it.bytes.length,
  }));
  return { sections, routines, addresses };
}

function relocate(piece: MachineCode, address: number, valueOf: (name: LinkName) => number): void {
  const view = new DataView(piece.bytes.buffer);
  for (const { offset, name, relative } of piece.relocations) {
    const value = name === HERE ? address + offset : valueOf(name);
    const origin = relative ? address + offset + WORD : 0;
    view.setInt32(offset, view.getInt32(offset, true) + value - origin, true);
  }
}
