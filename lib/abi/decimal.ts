/** A finite decimal number that is not negative, or NaN. `Number` alone would take "", "0x10" and "Infinity". */
export function parseDecimal(text: string): number {
  const value = /^(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}
