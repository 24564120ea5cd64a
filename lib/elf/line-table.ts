/*
 * Reads `.debug_line`. Each unit is a little program whose instructions move an address and a line forwards,
 * and now and then put down a row. Whatever is damaged just gives fewer rows.
 */
import { type ElfFile, sectionNamed } from './elf-file';
import { type LineHeader, readLineHeader, type SourceFile } from './line-header';
import { Reader } from './reader';

const OPCODE = {
  extended: 0,
  copy: 1,
  advanceAddress: 2,
  advanceLine: 3,
  setFile: 4,
  negateStatement: 6,
  addConstant: 8,
  addHalfWord: 9,
  endPrologue: 10,
};
const EXTENDED = { endSequence: 1, setAddress: 2 };
const LAST_OPCODE = 255;

export interface SourceLine extends SourceFile {
  line: number;
}

export interface LineRow {
  address: number;
  /** Equal to `address` where the next row is for the same instruction. */
  end: number;
  source: SourceLine;
  isStatement: boolean;
  endsPrologue: boolean;
}

export function readLineRows(file: Uint8Array, elf: ElfFile): LineRow[] {
  const section = (name: string): Uint8Array => sectionNamed(file, elf, name);
  const strings = { strings: section('.debug_str'), lineStrings: section('.debug_line_str') };
  const units = new Reader(section('.debug_line'));
  const rows: LineRow[] = [];
  while (!units.atEnd) {
    const unit = units.part(units.number(4));
    const header = readLineHeader(unit, strings);
    while (header && !unit.atEnd) new Sequence(header, unit, rows).run();
  }
  return rows;
}

/** The rows for one stretch of code. */
class Sequence {
  private address = 0;
  private file = 1;
  private line = 1;
  private isStatement: boolean;
  private endsPrologue = false;
  private previous: LineRow | undefined;
  /** The linker leaves the rows of code that it threw away at address 0. */
  private discarded = true;
  private ended = false;

  constructor(
    private readonly header: LineHeader,
    private readonly program: Reader,
    private readonly rows: LineRow[],
  ) {
    this.isStatement = header.startsAsStatement;
  }

  run(): void {
    const { header, program } = this;
    while (!this.ended && !program.atEnd) {
      const opcode = program.byte();
      if (opcode === OPCODE.extended) this.extended(program.part(program.unsigned()));
      else if (opcode < header.opcodeBase) this.standard(opcode);
      else this.special(opcode - header.opcodeBase);
    }
  }

  private extended(instruction: Reader): void {
    const opcode = instruction.byte();
    if (opcode === EXTENDED.setAddress) {
      this.address = instruction.number(4);
      this.discarded = this.address === 0;
    } else if (opcode === EXTENDED.endSequence) {
      this.closeRow();
      this.ended = true;
    }
  }

  private standard(opcode: number): void {
    const { header, program } = this;
    if (opcode === OPCODE.copy) this.addRow();
    else if (opcode === OPCODE.advanceAddress) this.advance(program.unsigned());
    else if (opcode === OPCODE.advanceLine) this.line += program.signed();
    else if (opcode === OPCODE.setFile) this.file = program.unsigned();
    else if (opcode === OPCODE.negateStatement) this.isStatement = !this.isStatement;
    else if (opcode === OPCODE.addConstant)
      this.advance((LAST_OPCODE - header.opcodeBase) / header.lineRange);
    else if (opcode === OPCODE.addHalfWord) this.address += program.number(2);
    else if (opcode === OPCODE.endPrologue) this.endsPrologue = true;
    else for (let left = header.argumentCounts[opcode]; left > 0; left--) program.unsigned();
  }

  /** One byte moves both the address and the line. */
  private special(code: number): void {
    const { lineBase, lineRange } = this.header;
    this.advance(code / lineRange);
    this.line += lineBase + (code % lineRange);
    this.addRow();
  }

  private advance(instructions: number): void {
    this.address += Math.floor(instructions) * this.header.instructionLength;
  }

  private addRow(): void {
    const { address, line, isStatement, endsPrologue } = this;
    const file = this.header.files[this.file];
    this.closeRow();
    this.endsPrologue = false;
    // Line 0 is code that belongs to no line.
    if (this.discarded || !file || line <= 0) return;
    this.previous = { address, end: address, source: { ...file, line }, isStatement, endsPrologue };
    this.rows.push(this.previous);
  }

  private closeRow(): void {
    if (this.previous) this.previous.end = this.address;
    this.previous = undefined;
  }
}
