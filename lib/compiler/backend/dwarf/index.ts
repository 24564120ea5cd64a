/* DWARF 5, with one unit for each source file. */
import type { Address, Program, RoutineSource, SourceVariable } from '../../ir/nodes';
import type { Position, SourceNames, Span } from '../../ir/source';
import { counted, halves, words } from '../bytes';
import type { FileSection, Linked, LinkedRoutine } from '../link';
import { encodeUnits, Op, type Attributes, type Entry } from './entries';
import { frameTable } from './frames';
import { lineTable, positionsIn } from './lines';
import { locationList, rangesAtHome } from './locations';
import { TypeEntries } from './types';

/** gdb knows no TypeScript, and C's expressions are the nearest. */
const C99 = 0x0c;
/** The version, the size of an address, no segments, and no table of offsets. */
const LISTS_HEADER = [...halves(5), 4, 0, ...words(0)];

const declaredAt = ({ line }: Position): Attributes => ({ file: 1, line });
const isWithin = ({ start, end }: Span, { file, offset }: Position): boolean =>
  file === start.file && start.offset <= offset && offset <= end.offset;

function extentOf(routines: LinkedRoutine[]): Attributes {
  const last = routines.at(-1);
  return last ? { start: routines[0].address, length: last.address + last.size - routines[0].address } : {};
}

/** From the first byte that comes from `block` to the last. */
function extentOfBlock(routine: LinkedRoutine, block: Span): Attributes | undefined {
  const rows = positionsIn(routine);
  const first = rows.find(({ at }) => isWithin(block, at));
  const end = rows[rows.findLastIndex(({ at }) => isWithin(block, at)) + 1]?.offset ?? routine.size;
  return first && { start: routine.address + first.offset, length: end - first.offset };
}

class Describer {
  readonly types = new TypeEntries();
  readonly lists = [...LISTS_HEADER];

  constructor(private readonly addresses: Linked['addresses']) {}

  variable(variable: SourceVariable): Entry {
    const { name, isParameter, declared, type } = variable;
    const entry: Entry = { tag: isParameter ? 'parameter' : 'variable', name, ...declaredAt(declared) };
    return { ...entry, type: this.types.of(type), ...this.staticPlace(variable) };
  }

  function(linked: LinkedRoutine): Entry {
    const source = linked.routine.source as RoutineSource;
    const { variables, result } = source.describe();
    const ranges = rangesAtHome(linked, new Set(variables.map(({ home }) => home)));
    const entry: Entry = {
      tag: 'function',
      name: linked.routine.name,
      ...declaredAt(source.start),
      external: true,
      prototyped: true,
      type: result && this.types.of(result),
      ...extentOf([linked]),
      frameBase: [Op.cfa],
      children: [],
    };
    const blocks: [Span, Entry][] = [];
    const outerFirst = variables.toSorted(
      (a, b) => (a.block?.start.offset ?? -1) - (b.block?.start.offset ?? -1),
    );
    for (const variable of outerFirst) {
      const { block, home } = variable;
      const [span, outer] = blocks.findLast(([each]) => block && isWithin(each, block.start)) ?? [
        undefined,
        entry,
      ];
      let parent = outer;
      if (block && block.start.offset !== span?.start.offset) {
        const extent = extentOfBlock(linked, block);
        if (extent === undefined) continue;
        parent = { tag: 'block', ...extent, children: [] };
        outer.children?.push(parent);
        blocks.push([block, parent]);
      }
      const place =
        home.kind === 'local' ? { locations: this.addList(locationList(linked, home, ranges)) } : {};
      parent.children?.push({ ...this.variable(variable), ...place });
    }
    return entry;
  }

  private addList(list: number[]): number {
    const offset = 4 + this.lists.length;
    for (const byte of list) this.lists.push(byte);
    return offset;
  }

  /** What the linker has dropped has no place, and gdb says so. */
  private staticPlace({ home, type }: SourceVariable): Attributes {
    const at = ({ datum }: Address, ...rest: number[]): Attributes => {
      const address = this.addresses.get(datum);
      return { location: address === undefined ? undefined : [Op.address, ...words(address), ...rest] };
    };
    if (home.kind === 'constant') return { value: home.value };
    if (home.kind === 'load' && home.base.kind === 'address') return at(home.base);
    if (home.kind !== 'address') return {};
    const [length, elements] = home.datum.readOnly ? home.datum.words : [];
    // Code goes straight to the elements of an array that never moves, so its header may be gone.
    if (type.kind !== 'sequence' || length?.kind !== 'constant' || elements.kind !== 'address')
      return at(home, Op.value);
    return { type: this.types.fixedArray(type.element, length.value), ...at(elements) };
  }
}

export function debugSections({ variables }: Program, linked: Linked, names: SourceNames): FileSection[] {
  const describer = new Describer(linked.addresses);
  const fileOf = ({ routine }: LinkedRoutine): string | undefined => routine.source?.start.file;
  const files = new Set([
    ...linked.routines.flatMap((each) => fileOf(each) ?? []),
    ...variables.map(({ declared }) => declared.file),
  ]);
  let lines: number[] = [];
  const units = [...files].map((file): Entry => {
    const routines = linked.routines.filter((each) => fileOf(each) === file);
    const own = variables.filter(({ declared }) => declared.file === file);
    const unit: Entry = {
      tag: 'unit',
      producer: 'zeos-galaxian',
      language: C99,
      name: names.nameOf(file),
      folder: names.folder === '.' ? undefined : names.folder,
      lines: lines.length,
      ...extentOf(routines),
      children: [
        ...own.map((variable): Entry => ({ ...describer.variable(variable), external: true })),
        ...routines.map((routine) => describer.function(routine)),
        ...describer.types.fresh.splice(0),
      ],
    };
    lines = lines.concat(lineTable(file, routines, names));
    return unit;
  });
  const { info, abbreviations } = encodeUnits(units);
  return [
    { name: '.debug_info', bytes: info },
    { name: '.debug_abbrev', bytes: abbreviations },
    { name: '.debug_line', bytes: lines },
    { name: '.debug_loclists', bytes: counted(describer.lists) },
    { name: '.debug_frame', bytes: frameTable(linked.routines) },
  ];
}
