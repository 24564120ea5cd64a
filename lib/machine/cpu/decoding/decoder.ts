import { ByteStream, type ReadByte } from './byte-stream';
import { type Instruction, type Operand, type Operation, type Prefixes, Segment } from './instruction';
import { fieldOf } from './modrm';
import { type Form, OPCODE_MAP } from './opcode-map';
import { OperandSource, readOperand } from './operands';

/** The instruction runs into memory that cannot be read, at this unsigned address. */
export interface Unreadable {
  readonly missing: number;
}

const MAX_LENGTH = 15;

const PREFIXES: Partial<Record<number, Partial<Prefixes>>> = {
  0x26: { segment: Segment.es },
  0x2e: { segment: Segment.cs },
  0x36: { segment: Segment.ss },
  0x3e: { segment: Segment.ds },
  0x64: { segment: Segment.fs },
  0x65: { segment: Segment.gs },
  0x66: { wordSize: 2 },
  0x67: { addressSize: 2 },
  0xf0: { lock: true },
  0xf2: { repeat: 'repnz' },
  0xf3: { repeat: 'repz' },
};

const LOCKABLE = new Set<Operation>([
  ...(['add', 'or', 'adc', 'sbb', 'and', 'sub', 'xor', 'inc', 'dec', 'not', 'neg'] as const),
  ...(['bts', 'btr', 'btc', 'xchg', 'xadd', 'cmpxchg', 'cmpxchg8b'] as const),
]);

const BAD_FORM: Form = { operation: '(bad)', operands: [], worksOnBytes: false };
/** An opcode that wants a ModRM byte, but not this one. */
const BAD_MODRM_FORM: Form = { ...BAD_FORM, operands: ['E'] };

/** Bytes that are no instruction decode as the operation '(bad)'. */
export function decode(readByte: ReadByte, address: number): Instruction | Unreadable {
  const stream = new ByteStream(readByte, address | 0);
  const prefixes = readPrefixes(stream);
  const form = readOpcode(stream);
  const opcode = stream.taken[stream.taken.length - 1];
  const size = form.worksOnBytes ? 1 : prefixes.wordSize;
  const source = new OperandSource(stream, opcode, prefixes.addressSize);
  const operands = form.operands.map((notation) => readOperand(source, notation, size));
  if (stream.missing !== undefined) return { missing: stream.missing };

  const valid = stream.taken.length <= MAX_LENGTH && areValid(operands, form.operation, prefixes);
  return {
    operation: valid ? form.operation : '(bad)',
    operands: valid ? operands : [],
    size,
    condition: opcode & 15,
    prefixes,
    address: stream.start,
    next: stream.position,
    bytes: stream.taken,
    displacementSize: stream.displacementSize,
    immediateSize: stream.immediateSize,
  };
}

function readPrefixes(stream: ByteStream): Prefixes {
  const prefixes = { wordSize: 4, addressSize: 4, lock: false, repeat: undefined, segment: undefined };
  while (stream.taken.length < MAX_LENGTH && PREFIXES[stream.peek()]) {
    Object.assign(prefixes, PREFIXES[stream.byte()]);
  }
  return prefixes;
}

function readOpcode(stream: ByteStream): Form {
  let node = OPCODE_MAP;
  for (;;) {
    const child = node.byByte.length > 0 ? node.byByte[stream.peek()] : undefined;
    if (!child) break;
    stream.byte();
    node = child;
  }
  if (node.byField.length > 0) return node.byField[fieldOf(stream.peek())] ?? BAD_MODRM_FORM;
  if (!node.form) stream.byte();
  return node.form ?? BAD_FORM;
}

function areValid(
  operands: (Operand | undefined)[],
  operation: Operation,
  { lock }: Prefixes,
): operands is Operand[] {
  if (operation === '(bad)' || operands.includes(undefined)) return false;
  return !lock || (LOCKABLE.has(operation) && operands[0]?.kind === 'memory');
}
