/*
 * Reads a little of `.debug_info`: the sizes of structures, and how many parameters functions have. It is a tree
 * of entries, each of which begins with the number of an abbreviation that lists its attributes and their forms.
 */
import { sectionNamed, type ElfFile } from './elf-file';
import { Reader, textAt } from './reader';

const TAG = { parameter: 0x05, structure: 0x13, union: 0x17, function: 0x2e };
const ATTRIBUTE = { name: 0x03, size: 0x0b, isDeclaration: 0x3c };
const FORM = { string: 0x08, stringOffset: 0x0e, isPresent: 0x19, constant: 0x21 };

/** Every other form of DWARF 2 to 5, by how it is read. A block is its length, and then that many bytes. */
const FIXED_FORMS = bySize({
  1: [0x0b, 0x0c, 0x11, 0x25, 0x29],
  2: [0x05, 0x12, 0x26, 0x2a],
  3: [0x27, 0x2b],
  4: [0x01, 0x06, 0x10, 0x13, 0x17, 0x1c, 0x1d, 0x1f, 0x28, 0x2c],
  8: [0x07, 0x14, 0x20, 0x24],
  16: [0x1e],
});
const BLOCK_FORMS = bySize({ 0: [0x09, 0x18], 1: [0x0a], 2: [0x03], 4: [0x04] });
const VARYING_FORMS = [0x0d, 0x0f, 0x15, 0x1a, 0x1b, 0x22, 0x23];

/** Far beyond any kernel's. Some forms take no bytes, so a damaged file's size is no bound on the work. */
const MAX_STEPS = 3_000_000;

export interface Declarations {
  /** Of structures and unions, in bytes, by their tag. */
  sizes: Map<string, number>;
  /** Of the functions that the file defines. */
  parameterCounts: Map<string, number>;
}

interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  attributes: { name: number; form: number; constant: number }[];
}

/** What is damaged is left out. */
export function readDeclarations(file: Uint8Array, elf: ElfFile): Declarations {
  const found = new Survey(sectionNamed(file, elf, '.debug_abbrev'), sectionNamed(file, elf, '.debug_str'));
  const units = new Reader(sectionNamed(file, elf, '.debug_info'));
  while (!units.atEnd) found.readUnit(units.part(units.number(4)));
  return { sizes: found.sizes, parameterCounts: found.parameterCounts };
}

class Survey {
  readonly sizes = new Map<string, number>();
  readonly parameterCounts = new Map<string, number>();
  private stepsLeft = MAX_STEPS;

  constructor(
    private readonly abbreviations: Uint8Array,
    private readonly strings: Uint8Array,
  ) {}

  readUnit(unit: Reader): void {
    const version = unit.number(2);
    if (version < 2 || version > 5) return;
    // The kind of unit and the size of an address, which earlier versions have after the offset.
    if (version === 5) unit.part(2);
    const abbreviations = this.readAbbreviations(unit.number(4));
    if (version < 5) unit.byte();

    /** For each open entry, its name if it is a function whose parameters are being counted. */
    const parents: (string | undefined)[] = [];
    while (!unit.atEnd && this.stepsLeft > 0) {
      const code = unit.unsigned();
      const abbreviation = abbreviations.get(code);
      const values = abbreviation && this.readValues(unit, abbreviation);
      if (code === 0) parents.pop();
      else if (!values) return;
      else {
        const counted = this.note(abbreviation.tag, values, parents.at(-1));
        if (abbreviation.hasChildren) parents.push(counted);
      }
    }
  }

  private note(tag: number, values: Map<number, string | number>, parent?: string): string | undefined {
    const { sizes, parameterCounts } = this;
    if (tag === TAG.parameter && parent) parameterCounts.set(parent, (parameterCounts.get(parent) ?? 0) + 1);
    const [name, size] = [values.get(ATTRIBUTE.name), values.get(ATTRIBUTE.size)];
    if (typeof name !== 'string' || values.has(ATTRIBUTE.isDeclaration)) return undefined;
    const isRecord = tag === TAG.structure || tag === TAG.union;
    // The course's own library comes last, and was compiled with the structures as they were handed out.
    if (isRecord && typeof size === 'number' && !sizes.has(name)) sizes.set(name, size);
    if (tag !== TAG.function || parameterCounts.has(name)) return undefined;
    parameterCounts.set(name, 0);
    return name;
  }

  private readAbbreviations(offset: number): Map<number, Abbreviation> {
    const table = new Reader(this.abbreviations.subarray(offset));
    const abbreviations = new Map<number, Abbreviation>();
    for (let code; (code = table.unsigned()) !== 0 && this.stepsLeft-- > 0;) {
      const entry: Abbreviation = { tag: table.unsigned(), hasChildren: table.byte() !== 0, attributes: [] };
      while (this.stepsLeft-- > 0) {
        const [name, form] = [table.unsigned(), table.unsigned()];
        if (name === 0) break;
        entry.attributes.push({ name, form, constant: form === FORM.constant ? table.signed() : 0 });
      }
      abbreviations.set(code, entry);
    }
    return abbreviations;
  }

  private readValues(unit: Reader, { attributes }: Abbreviation): Map<number, string | number> | undefined {
    const values = new Map<number, string | number>();
    this.stepsLeft -= attributes.length;
    for (const { name, form, constant } of attributes) {
      const value = form === FORM.constant ? constant : this.readValue(unit, form);
      if (value === undefined) return undefined;
      values.set(name, value);
    }
    return values;
  }

  private readValue(unit: Reader, form: number): string | number | undefined {
    if (form === FORM.string) return unit.text();
    if (form === FORM.stringOffset) return textAt(this.strings, unit.number(4));
    if (form === FORM.isPresent) return 1;
    if (VARYING_FORMS.includes(form)) return unit.unsigned();
    const [size, lengthSize] = [FIXED_FORMS.get(form), BLOCK_FORMS.get(form)];
    if (lengthSize === undefined) return size && unit.number(size);
    unit.part(lengthSize === 0 ? unit.unsigned() : unit.number(lengthSize));
    return 0;
  }
}

function bySize(forms: Record<number, number[]>): Map<number, number> {
  return new Map(Object.entries(forms).flatMap(([size, codes]) => codes.map((code) => [code, Number(size)])));
}
