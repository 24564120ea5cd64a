/*
 * Where the compiler puts a text together, for `console.log`, a thrown error, or `print` with more than a template.
 * The buffer is a stack: a function that is called halfway through one text builds and shows its own above it.
 */
import { CP437 } from '../abi/cp437';
import { STDOUT, Syscall } from '../abi/syscalls';
import { addressOf, objectAt, systemCall } from './intrinsics';

const LAST_ASCII = 0x7f;
const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';
const FORMAT_LETTERS = 'sdifjoOc%';

class FourBytes {
  value = 0;
}

let buffer = new Uint8Array(128);
let end = 0;

/** Where the next text starts. */
export function textEnd(): number {
  return end;
}

export function textAddress(start: number): number {
  return addressOf(buffer) + start;
}

/** Shows the text with a single call, so that no other process can break into it, and drops it. */
export function printFrom(start: number): void {
  systemCall(Syscall.write, STDOUT, textAddress(start), end - start);
  end = start;
}

function appendByte(byte: number): void {
  if (end === buffer.length) {
    const larger = new Uint8Array(2 * end);
    for (let i = 0; i < end; i++) larger[i] = buffer[i];
    buffer = larger;
  }
  buffer[end++] = byte;
}

/** In code page 437, which `charCodeAt` would not give. */
function byteOf(text: string, index: number): number {
  return objectAt(FourBytes, addressOf(text) + (index & ~3)).value >> (8 * (index & 3));
}

export function append(text: string): void {
  for (let i = 0; i < text.length; i++) appendByte(byteOf(text, i));
}

/** `String.fromCharCode`, without the table of strings that its value would need. */
export function appendCharacter(bits: number): void {
  const code = bits & 0xffff;
  if (code <= LAST_ASCII) return appendByte(code);
  for (let byte = 0; byte < CP437.length; byte++)
    if (CP437.charCodeAt(byte) === code) return appendByte(byte);
  throw new RangeError('String.fromCharCode: code page 437 has no such character');
}

export function appendUnsigned(bits: number, radix: number): void {
  if (radix < 2 || radix > DIGITS.length) throw new RangeError('a radix must be from 2 to 36');
  const n = bits >>> 0;
  if (n >= radix) appendUnsigned(Math.trunc(n / radix), radix);
  appendByte(DIGITS.charCodeAt(n % radix));
}

export function appendNumber(n: number, radix = 10): void {
  if (n < 0) append('-');
  appendUnsigned(Math.abs(n), radix);
}

/* These change the text that lies from `start` on, as a string's methods of the same names would. */

export function repeat(start: number, count: number): void {
  if (count < 0) throw new RangeError('repeat() of a negative count');
  const length = end - start;
  if (count === 0) end = start;
  for (let copy = 1; copy < count && length > 0; copy++) {
    for (let i = 0; i < length; i++) appendByte(buffer[start + i]);
  }
}

export function padEnd(start: number, width: number, filler = ' '): void {
  for (let i = 0; end - start < width && filler.length > 0; i++)
    appendByte(byteOf(filler, i % filler.length));
}

export function padStart(start: number, width: number, filler = ' '): void {
  const length = end - start;
  padEnd(start, width, filler);
  const added = end - start - length;
  for (let i = length - 1; i >= 0; i--) buffer[start + added + i] = buffer[start + i];
  for (let i = 0; i < added; i++) buffer[start + i] = byteOf(filler, i % filler.length);
}

/** Node's `console.log` would fill in the other arguments where its first has `%d` or the like. */
export function forbidFormat(start: number): void {
  for (let i = start; i + 1 < end; i++) {
    for (let letter = 0; buffer[i] === '%'.charCodeAt(0) && letter < FORMAT_LETTERS.length; letter++) {
      if (buffer[i + 1] === FORMAT_LETTERS.charCodeAt(letter))
        throw new Error('console.log takes no % format');
    }
  }
}
