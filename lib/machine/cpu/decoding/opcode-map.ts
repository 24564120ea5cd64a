/* Turns the opcode tables, which are written for people, into a map from bytes to forms. */
import type { Operation } from './instruction';
import { INTEGER_OPCODES, INVALID_OPCODES, PRIVILEGED_OPCODES, SEGMENT_OPCODES } from './integer-opcodes';
import { X87_OPCODES } from './x87-opcodes';

/** One way to encode an operation. */
export interface Form {
  readonly operation: Operation;
  /** In the tables' notation. */
  readonly operands: readonly string[];
  readonly worksOnBytes: boolean;
}

/** What the bytes so far may turn out to be. Of these three, the first that matches is right. */
interface OpcodeNode {
  /** By the whole of the next byte, which is part of the opcode. */
  readonly byByte: (OpcodeNode | undefined)[];
  /** By the middle field of the next byte, which is a ModRM byte. */
  readonly byField: (Form | undefined)[];
  form: Form | undefined;
}

const ENCODING = /^((?:\w\w )*)(\w\w)(?:\+(w|r|cc)|-(\w\w))?(?:\/(\d))?(?:: (.*))?$/;
const OPCODES_IN_FAMILY: Record<string, number> = { w: 2, r: 8, cc: 16 };

function emptyNode(): OpcodeNode {
  return { byByte: [], byField: [], form: undefined };
}

function childOf(node: OpcodeNode, byte: number): OpcodeNode {
  return (node.byByte[byte] ??= emptyNode());
}

function parseByte(text: string): number {
  return parseInt(text, 16);
}

/** Where two encodings overlap, as `nop` does `xchg`, the later one wins. */
function addEncoding(root: OpcodeNode, operation: Operation, encoding: string): void {
  const match = ENCODING.exec(encoding);
  if (!match) throw new Error(`Bad encoding of ${operation}: ${encoding}`);
  const [, leading, opcode, family, lastOpcode, field, operandList] = match;
  const parent = leading.split(' ').slice(0, -1).map(parseByte).reduce(childOf, root);
  const first = parseByte(opcode);
  const last = family ? first + OPCODES_IN_FAMILY[family] - 1 : parseByte(lastOpcode ?? opcode);
  const operands = operandList?.split(' ') ?? [];
  for (let byte = first; byte <= last; byte++) {
    const form = { operation, operands, worksOnBytes: family === 'w' && byte === first };
    if (field) childOf(parent, byte).byField[Number(field)] = form;
    else childOf(parent, byte).form = form;
  }
}

function buildMap(): OpcodeNode {
  const root = emptyNode();
  const tables = {
    ...INTEGER_OPCODES,
    ...X87_OPCODES,
    ...PRIVILEGED_OPCODES,
    ...SEGMENT_OPCODES,
    ...INVALID_OPCODES,
  };
  for (const [operation, encodings] of Object.entries(tables)) {
    for (const encoding of encodings) addEncoding(root, operation as Operation, encoding);
  }
  return root;
}

export const OPCODE_MAP = buildMap();
