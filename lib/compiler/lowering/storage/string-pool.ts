import type ts from 'typescript';
import { AbortReason } from '../../../abi/aborts';
import { byteForGlyph, CP437 } from '../../../abi/cp437';
import { binary, cell, check, choice, compare, constant, sequence, using, ZERO } from '../../ir/build';
import { pack, readOnlyData } from '../../ir/data';
import { WORD, type Address, type Datum, type Node } from '../../ir/nodes';
import { refuse } from '../../refuse';

const LAST_ASCII = 0x7f;

function byteFor(character: string): number {
  const code = character.charCodeAt(0);
  return code <= LAST_ASCII ? code : byteForGlyph(character);
}

/** Kills the process with `message` unless `test` holds. */
export function demand(test: Node, message: string): Node {
  const bytes = readOnlyData(pack([...message].map(byteFor), 1));
  return check(test, AbortReason.Message, bytes, constant(message.length));
}

/**
 * Every string of a program. Each text is there once and none is made at run time, so two strings are equal
 * exactly if their addresses are. A string holds its text twice: in code page 437 for `write`, and in UTF-16
 * for `charCodeAt`.
 */
export class StringPool {
  private readonly addresses = new Map<string, Address>();
  private readonly texts = new Map<Datum, string>();
  /** A length, and then the strings of one character, each at its code modulo that length. */
  private readonly characters = readOnlyData([]);

  /** The string that `at` writes as `text`. */
  literal(text: string, at: ts.Node): Address {
    const missing = [...text].find((character) => byteFor(character) < 0);
    if (missing === undefined) return this.intern(text);
    const code = (missing.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
    return refuse(
      at,
      `code page 437 has no '${missing}' (U+${code}); use a character that the screen can show`,
    );
  }

  intern(text: string): Address {
    const known = this.addresses.get(text);
    if (known) return known;
    const [bytes, codes] = [[...text].map(byteFor), [...text].map((character) => character.charCodeAt(0))];
    const address = readOnlyData([
      constant(text.length),
      readOnlyData(pack(bytes, 1)),
      readOnlyData(pack(codes, 2)),
    ]);
    this.addresses.set(text, address);
    this.texts.set(address.datum, text);
    return address;
  }

  /** The text of a string that is known before the program runs. */
  textOf(node: Node): string | undefined {
    return node.kind === 'address' ? this.texts.get(node.datum) : undefined;
  }

  /** The string of the one character `code`, which was read from another string. */
  character(code: Node): Node {
    if (code.kind === 'constant') return this.intern(String.fromCharCode(code.value));
    const slot = binary('%', code, cell(this.characters, 0));
    return cell(this.characters, binary('+', slot, constant(1)));
  }

  /** `String.fromCharCode`. Only a program that calls it holds a string for each character that can be shown. */
  anyCharacter(code: Node, at: ts.Node): Node {
    if (code.kind === 'constant') return this.literal(String.fromCharCode(code.value), at);
    for (let ascii = 0; ascii <= LAST_ASCII; ascii++) this.intern(String.fromCharCode(ascii));
    for (const glyph of CP437) this.intern(glyph);
    return using([binary('&', code, constant(0xffff))], (held) =>
      using([this.character(held)], (found) => {
        const matches = choice(found, compare('==', cell(cell(found, 2), 0, 2), held), ZERO);
        return sequence(demand(matches, 'String.fromCharCode: code page 437 has no such character'), found);
      }),
    );
  }

  /** Fills in the table of characters, with the shortest length that gives each its own slot. */
  finish(): void {
    const codes = [...new Set([...this.addresses.keys()].join(''))].map((character) =>
      character.charCodeAt(0),
    );
    let length = Math.max(codes.length, 1);
    while (new Set(codes.map((code) => code % length)).size < codes.length) length++;
    const { datum } = this.characters;
    datum.words = [constant(length), ...Array.from({ length }, () => ZERO)];
    for (const code of codes) datum.words[1 + (code % length)] = this.intern(String.fromCharCode(code));
    datum.size = datum.words.length * WORD;
  }
}
