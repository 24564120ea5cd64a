/** An address as messages write it, such as 0x11BFE8. */
export function hex(value: number): string {
  return `0x${(value >>> 0).toString(16).toUpperCase()}`;
}
