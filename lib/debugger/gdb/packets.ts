/* The framing of gdb's remote protocol: `$`, the text, `#` and the text's sum. Texts have a byte for a character. */

/** The longest text that is taken, as gdb is told. */
export const PACKET_SIZE = 0x4000;

const INTERRUPT = '\x03';
const ESCAPED_BIT = 0x20;
/** Over a pipe, gdb greets again every two seconds while a program is being compiled, and expects one reply. */
const REPEATED_GREETING = /(\$qSupported[^#$]*#..)\1+/;

export type Message = { kind: 'packet'; text: string } | { kind: 'broken' | 'interrupt' | 'again' };

export class PacketReader {
  /** Undefined between packets. */
  private text: string | undefined;
  /** Undefined until the `#`. */
  private sum: string | undefined;

  /** Noise between packets is skipped, and a packet that is cut off gives way to the next. */
  *read(bytes: Buffer): Generator<Message> {
    for (const character of bytes.toString('latin1').replace(REPEATED_GREETING, '$1')) {
      if (character === '$') {
        [this.text, this.sum] = ['', undefined];
      } else if (this.text === undefined) {
        if (character === INTERRUPT) yield { kind: 'interrupt' };
        if (character === '-') yield { kind: 'again' };
      } else if (this.sum === undefined) {
        if (character === '#') this.sum = '';
        else if (this.text.length <= PACKET_SIZE) this.text += character;
      } else if ((this.sum += character).length === 2) {
        const { text } = this;
        this.text = undefined;
        const isWhole = text.length <= PACKET_SIZE && this.sum.toLowerCase() === sumOf(text);
        yield isWhole ? { kind: 'packet', text } : { kind: 'broken' };
      }
    }
  }
}

export function frame(text: string): string {
  const escaped = text.replace(/[$#}*]/g, (character) => `}${flip(character)}`);
  return `$${escaped}#${sumOf(escaped)}`;
}

/** The bytes of an `X` packet. */
export function unescape(text: string): Buffer {
  const plain = text.replace(/}(.)/gs, (_, character) => flip(character));
  return Buffer.from(plain, 'latin1');
}

export function hexByte(value: number): string {
  return value.toString(16).padStart(2, '0');
}

export function hexText(text: string): string {
  return Buffer.from(text).toString('hex');
}

function flip(character: string): string {
  return String.fromCharCode(character.charCodeAt(0) ^ ESCAPED_BIT);
}

function sumOf(text: string): string {
  return hexByte(Buffer.from(text, 'latin1').reduce((sum, byte) => sum + byte, 0) & 0xff);
}
