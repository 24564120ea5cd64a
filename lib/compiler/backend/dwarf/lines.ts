/* .debug_line: a program for a small machine, whose states pair addresses with lines. */
import type { Position, SourceNames } from '../../ir/source';
import { isSameLine } from '../assembler';
import { counted, cString, halves, signed, unsigned, words } from '../bytes';
import type { LinkedRoutine } from '../link';

const [ADVANCE_PC, ADVANCE_LINE, SET_FILE, SET_PROLOGUE_END] = [2, 3, 4, 10];
const [SET_ADDRESS, END_SEQUENCE] = [
  [0, 5, 2],
  [0, 1, 1],
];
/** How many operands each standard opcode has. Each opcode above them adds a row, after a step in line and address. */
const OPERAND_COUNTS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];
const [LINE_BASE, LINE_RANGE, OPCODE_BASE] = [-1, 4, OPERAND_COUNTS.length + 1];
/** Each folder or file is described by one field: its path, as a string. */
const ONLY_A_PATH = [1, 1, 0x08];

interface Row {
  readonly offset: number;
  readonly at: Position;
}

/** Where the code of each position starts, in order. */
export function positionsIn({ stretches }: LinkedRoutine): Row[] {
  const rows = stretches.flatMap(({ notes }) => notes.filter((note) => 'at' in note));
  return rows.filter(({ offset }, i) => offset !== rows[i + 1]?.offset);
}

function addRow(bytes: number, lines: number): number[] {
  if (lines < LINE_BASE || lines >= LINE_BASE + LINE_RANGE)
    return [ADVANCE_LINE, ...signed(lines), ...addRow(bytes, 0)];
  const opcode = OPCODE_BASE + lines - LINE_BASE + bytes * LINE_RANGE;
  return opcode <= 0xff ? [opcode] : [ADVANCE_PC, ...unsigned(bytes), ...addRow(0, lines)];
}

function sequenceOf(routine: LinkedRoutine, files: string[]): number[] {
  const notes = routine.stretches.flatMap((stretch) => stretch.notes);
  const body = notes.find((note) => 'stage' in note && note.stage === 'ready')?.offset;
  const program = [...SET_ADDRESS, ...words(routine.address)];
  let last: Row | undefined;
  for (const row of positionsIn(routine)) {
    const { offset, at } = row;
    if (isSameLine(at, last?.at) && offset !== body) continue;
    if (!files.includes(at.file)) files.push(at.file);
    if (at.file !== last?.at.file) program.push(SET_FILE, ...unsigned(files.lastIndexOf(at.file)));
    if (offset === body) program.push(SET_PROLOGUE_END);
    program.push(...addRow(offset - (last?.offset ?? 0), at.line - (last?.at.line ?? 1)));
    last = row;
  }
  return program.concat(ADVANCE_PC, unsigned(routine.size - (last?.offset ?? 0)), END_SEQUENCE);
}

/** The table of one source file's routines. */
export function lineTable(
  file: string,
  routines: LinkedRoutine[],
  { folder, nameOf }: SourceNames,
): number[] {
  // DWARF 5 counts files from 0, and some readers still from 1.
  const files = [file, file];
  const program = routines.flatMap((routine) => sequenceOf(routine, files));
  const header = [
    ...[1, 1, 1, LINE_BASE, LINE_RANGE, OPCODE_BASE, ...OPERAND_COUNTS],
    ...[...ONLY_A_PATH, 1, ...cString(folder)],
    ...[...ONLY_A_PATH, ...unsigned(files.length), ...files.map(nameOf).flatMap(cString)],
  ];
  return counted([...halves(5), 4, 0, ...counted(header)].concat(program));
}
