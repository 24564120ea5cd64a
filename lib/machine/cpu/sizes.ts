/* Operand sizes are in bytes. Whatever its size, a value travels as a sign-extended 32-bit integer. */

export function bitsIn(size: number): number {
  return 8 * size;
}

export function signExtend(value: number, size: number): number {
  const spare = 32 - bitsIn(size);
  return (value << spare) >> spare;
}

export function zeroExtend(value: number, size: number): number {
  const spare = 32 - bitsIn(size);
  return (value << spare) >>> spare;
}
