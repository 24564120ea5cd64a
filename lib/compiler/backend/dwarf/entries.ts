/* .debug_info is a tree of entries. Each starts with the number of its shape in .debug_abbrev. */
import { cString, halves, signed, unsigned, words } from '../bytes';

// prettier-ignore
const TAGS = {
  array: 0x01, enumeration: 0x04, parameter: 0x05, block: 0x0b, member: 0x0d, pointer: 0x0f, reference: 0x10,
  unit: 0x11, structure: 0x13, typedef: 0x16, subrange: 0x21, base: 0x24, enumerator: 0x28, function: 0x2e,
  variable: 0x34,
};

/** The operations of DWARF's stack machine. The last two add a register's number. */
// prettier-ignore
export enum Op {
  address = 0x03, deref = 0x06, plus = 0x23, objectAddress = 0x97, value = 0x9f,
  frameBasePlus = 0x91, cfa = 0x9c, register = 0x50, registerPlus = 0x70,
}

const form = <T>(code: number, encode: (value: T) => number[]): { code: number; encode: typeof encode } => ({
  code,
  encode,
});
const ADDRESS = form<number>(0x01, words);
const STRING = form(0x08, cString);
const SIGNED = form(0x0d, signed);
const UNSIGNED = form(0x0f, unsigned);
const OFFSET = form<number>(0x17, words);
const EXPRESSION = form(0x18, (bytes: number[]) => [...unsigned(bytes.length), ...bytes]);
const FLAG = form<true>(0x19, () => []);
/** Filled in once every entry has its place. */
const ENTRY = form<object>(0x10, () => words(0));

const ATTRIBUTES = {
  location: [0x02, EXPRESSION],
  locations: [0x02, OFFSET],
  name: [0x03, STRING],
  size: [0x0b, UNSIGNED],
  bits: [0x0d, UNSIGNED],
  lines: [0x10, OFFSET],
  start: [0x11, ADDRESS],
  length: [0x12, UNSIGNED],
  language: [0x13, UNSIGNED],
  folder: [0x1b, STRING],
  value: [0x1c, SIGNED],
  producer: [0x25, STRING],
  prototyped: [0x27, FLAG],
  count: [0x37, EXPRESSION],
  fixedCount: [0x37, UNSIGNED],
  offset: [0x38, UNSIGNED],
  file: [0x3a, UNSIGNED],
  line: [0x3b, UNSIGNED],
  encoding: [0x3e, UNSIGNED],
  external: [0x3f, FLAG],
  frameBase: [0x40, EXPRESSION],
  type: [0x49, ENTRY],
  elements: [0x50, EXPRESSION],
  firstBit: [0x6b, UNSIGNED],
} as const;

export type Attributes = {
  -readonly [Name in keyof typeof ATTRIBUTES]?: Parameters<(typeof ATTRIBUTES)[Name][1]['encode']>[0];
};
export type Entry = Attributes & { tag: keyof typeof TAGS; children?: Entry[] };

const [VERSION, COMPILATION_UNIT, ADDRESS_SIZE] = [5, 1, 4];

export function encodeUnits(units: Entry[]): { info: number[]; abbreviations: number[] } {
  const [info, abbreviations]: number[][] = [[], []];
  const shapes = new Map<string, number>();
  const places = new Map<unknown, number>();
  const references: [number, unknown][] = [];
  const patch = (at: number, value: number): void => void info.splice(at, 4, ...words(value));

  const write = (entry: Entry): void => {
    const { tag, children = [], ...attributes } = entry;
    const given = Object.entries(attributes)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => [...ATTRIBUTES[name as keyof Attributes], value] as const);
    const shape = [
      TAGS[tag],
      Math.sign(children.length),
      ...given.flatMap(([name, { code }]) => [name, code]),
      0,
      0,
    ];
    if (!shapes.has(shape.join())) {
      shapes.set(shape.join(), shapes.size + 1);
      abbreviations.push(...unsigned(shapes.size), ...shape);
    }
    places.set(entry, info.length);
    info.push(...unsigned(shapes.get(shape.join()) as number));
    for (const [, form, value] of given) {
      if (form === ENTRY) references.push([info.length, value]);
      for (const byte of form.encode(value as never)) info.push(byte);
    }
    children.forEach(write);
    if (children.length > 0) info.push(0);
  };

  for (const unit of units) {
    const start = info.length;
    info.push(...words(0), ...halves(VERSION), COMPILATION_UNIT, ADDRESS_SIZE, ...words(0));
    write(unit);
    patch(start, info.length - start - 4);
  }
  for (const [at, entry] of references) patch(at, places.get(entry) as number);
  return { info, abbreviations: [...abbreviations, 0] };
}
