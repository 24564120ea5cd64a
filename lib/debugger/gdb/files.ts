import { BYTES, type Command, NUMBER, number, UNKNOWN } from './commands';
import { PACKET_SIZE } from './packets';
import { TARGET_XML } from './registers';

/** An ELF file that gdb can fetch from us, because the user has none. */
export interface Program {
  /** What gdb calls it, after `target:`. */
  path: string;
  elf: Uint8Array;
  /** gdb loads it by itself, unless it has been given a file. */
  isMain: boolean;
}

const NO_SUCH_FILE = 'F-1,2';
/** The protocol's `struct stat`, whose numbers are big-endian. */
const STAT = { bytes: 64, mode: 8, size: 28, regularFile: 0o100444 };

/** What gdb may fetch: the description of the registers, and the program. No file of the host is in reach. */
export function fileCommands(program: Program | undefined): Command[] {
  const description = transfer('features:read:target\\.xml', Buffer.from(TARGET_XML));
  if (!program) return [description];
  const [path, elf] = [Buffer.from(program.path), Buffer.from(program.elf)];
  const stat = Buffer.alloc(STAT.bytes);
  stat.writeUInt32BE(STAT.regularFile, STAT.mode);
  stat.writeBigUInt64BE(BigInt(elf.length), STAT.size);
  const data = (bytes: Buffer): string => `F${bytes.length.toString(16)};${bytes.toString('latin1')}`;
  return [
    description,
    transfer('exec-file:read:\\w*', path),
    ['vFile', `:open:${BYTES},0,\\w+`, (name) => (name === path.toString('hex') ? 'F1' : NO_SUCH_FILE)],
    ['vFile', ':open:.*', () => NO_SUCH_FILE],
    ['vFile', `:pread:1,${NUMBER},${NUMBER}`, (length, offset) => data(piece(elf, offset, length))],
    ['vFile', ':fstat:1', () => data(stat)],
    ['vFile', ':close:1', () => 'F0'],
    ['vFile', '.*', () => UNKNOWN],
  ];
}

function transfer(object: string, bytes: Buffer): Command {
  const answer = (offset: string, length: string): string => {
    const part = piece(bytes, offset, length);
    return (number(offset) + part.length < bytes.length ? 'm' : 'l') + part.toString('latin1');
  };
  return ['qXfer', `:${object}:${NUMBER},${NUMBER}`, answer];
}

function piece(bytes: Buffer, offset: string, length: string): Buffer {
  return bytes.subarray(number(offset), number(offset) + Math.min(number(length), PACKET_SIZE / 4));
}
