/*
 * The ModRM byte names two operands, and the SIB byte that may follow it extends the address:
 *
 *   ModRM   | 7  mod  6 | 5  field  3 | 2  rm    0 |     mod 3: rm is a register, else memory
 *   SIB     | 7 scale 6 | 5  index  3 | 2  base  0 |     mod 1 and 2: a displacement follows
 */
import { Register } from '../registers';
import type { ByteStream } from './byte-stream';
import type { MemoryOperand } from './instruction';

type AddressParts = Pick<MemoryOperand, 'base' | 'index' | 'scale' | 'displacement'>;

export interface ModRm {
  readonly field: number;
  readonly rm: number;
  /** Undefined when `rm` is a register. */
  readonly address: AddressParts | undefined;
}

const { ebx, esp, ebp, esi, edi } = Register;

/** The base and index for each `rm`, in 16-bit addressing. */
const SHORT_ADDRESSES = [[ebx, esi], [ebx, edi], [ebp, esi], [ebp, edi], [esi], [edi], [ebp], [ebx]];

export function fieldOf(byte: number): number {
  return (byte >> 3) & 7;
}

export function readModRm(stream: ByteStream, addressSize: number): ModRm {
  const byte = stream.byte();
  const mod = byte >> 6;
  const rm = byte & 7;
  const readAddress = addressSize === 4 ? readLongAddress : readShortAddress;
  return { field: fieldOf(byte), rm, address: mod === 3 ? undefined : readAddress(stream, mod, rm) };
}

function readLongAddress(stream: ByteStream, mod: number, rm: number): AddressParts {
  const sib = rm === esp ? stream.byte() : undefined;
  const base = (sib ?? rm) & 7;
  const index = sib === undefined || fieldOf(sib) === esp ? undefined : fieldOf(sib);
  const scale = 1 << ((sib ?? 0) >> 6);
  if (mod === 0 && base === ebp)
    return { base: undefined, index, scale, displacement: stream.displacement(4) };
  return { base, index, scale, displacement: readDisplacement(stream, mod, 4) };
}

function readShortAddress(stream: ByteStream, mod: number, rm: number): AddressParts {
  if (mod === 0 && rm === 6) return { displacement: stream.displacement(2) };
  const [base, index] = SHORT_ADDRESSES[rm];
  return { base, index, displacement: readDisplacement(stream, mod, 2) };
}

function readDisplacement(stream: ByteStream, mod: number, addressSize: number): number | undefined {
  return mod === 0 ? undefined : stream.displacement(mod === 1 ? 1 : addressSize);
}
