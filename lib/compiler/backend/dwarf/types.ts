/* The entries of types. Each is written once, in the first unit that needs it. */
import { WORD } from '../../ir/nodes';
import type { SourceType } from '../../ir/source';
import { Op, type Entry } from './entries';

const ENCODINGS = { boolean: 2, signed: 5, unsigned: 7, character: 8 };
const FLAG: SourceType = { kind: 'base', name: 'boolean', encoding: 'boolean', size: WORD };

export class TypeEntries {
  /** Those that no unit has taken yet. */
  readonly fresh: Entry[] = [];
  private readonly known = new Map<SourceType, Entry>();

  /** The type of a word. A sequence's is a reference, which gdb follows by itself, unless it may be null. */
  of(type: SourceType): Entry {
    const known = this.known.get(type);
    if (known) return known;
    // It is known before it is filled in, for it may refer to itself.
    const entry = this.add({ tag: 'base' });
    this.known.set(type, entry);
    return Object.assign(entry, this.describe(type));
  }

  /** Elements that lie at a known address. */
  fixedArray(element: SourceType, fixedCount: number): Entry {
    return this.add({ tag: 'array', type: this.of(element), children: [{ tag: 'subrange', fixedCount }] });
  }

  private add(entry: Entry): Entry {
    this.fresh.push(entry);
    return entry;
  }

  private describe(type: SourceType): Entry {
    switch (type.kind) {
      case 'base':
        return { tag: 'base', name: type.name, size: type.size, encoding: ENCODINGS[type.encoding] };
      case 'enum': {
        const children = type.members.map(([name, value]): Entry => ({ tag: 'enumerator', name, value }));
        return { tag: 'enumeration', name: type.name, size: WORD, children };
      }
      case 'boxed': {
        const children: Entry[] = [
          { tag: 'member', name: 'isInline', type: this.of(FLAG), firstBit: 0, bits: 1 },
          { tag: 'member', name: 'value', type: this.of(type.inner), firstBit: 1, bits: 31 },
        ];
        return { tag: 'structure', size: WORD, children };
      }
      case 'object': {
        const children = type.fields().map(([name, field], i): Entry => ({
          tag: 'member',
          name,
          type: this.of(field),
          offset: i * WORD,
        }));
        const structure = this.add({
          tag: 'structure',
          name: type.name,
          size: children.length * WORD,
          children,
        });
        return {
          tag: 'pointer',
          size: WORD,
          type: this.add({ tag: 'typedef', name: type.name, type: structure }),
        };
      }
      case 'sequence': {
        const array = this.add({
          tag: 'array',
          type: this.of(type.element),
          elements: [Op.objectAddress, Op.plus, WORD, Op.deref],
          children: [{ tag: 'subrange', count: [Op.objectAddress, Op.deref] }],
        });
        return { tag: type.nullable ? 'pointer' : 'reference', size: WORD, type: array };
      }
    }
  }
}
