/* DWARF 5, with one unit for each source file. */
import type { Program, SourceNames } from '../../ir/source';
import type { FileSection, Linked, LinkedRoutine } from '../link';
import { encodeUnits, type Entry } from './entries';
import { frameTable } from './frames';
import { lineTable } from './lines';

/** gdb knows no TypeScript, and C's expressions are the nearest. */
const C99 = 0x0c;

function extentOf(routines: LinkedRoutine[]): { start?: number; length?: number } {
  const last = routines.at(-1);
  return last ? { start: routines[0].address, length: last.address + last.size - routines[0].address } : {};
}

export function debugSections(_program: Program, linked: Linked, names: SourceNames): FileSection[] {
  const files = new Set(linked.routines.flatMap(({ routine }) => routine.source?.start.file ?? []));
  let lines: number[] = [];
  const units = [...files].map((file): Entry => {
    const routines = linked.routines.filter(({ routine }) => routine.source?.start.file === file);
    const unit: Entry = {
      tag: 'unit',
      producer: 'zeos-galaxian',
      language: C99,
      name: names.nameOf(file),
      folder: names.folder === '.' ? undefined : names.folder,
      lines: lines.length,
      ...extentOf(routines),
      children: routines.map((each) => ({
        tag: 'function',
        name: each.routine.name,
        external: true,
        ...extentOf([each]),
      })),
    };
    lines = lines.concat(lineTable(file, routines, names));
    return unit;
  });
  const { info, abbreviations } = encodeUnits(units);
  return [
    { name: '.debug_info', bytes: info },
    { name: '.debug_abbrev', bytes: abbreviations },
    { name: '.debug_line', bytes: lines },
    { name: '.debug_frame', bytes: frameTable(linked.routines) },
  ];
}
