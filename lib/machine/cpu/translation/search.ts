import { type Expression, literal } from '../semantics/source';

/**
 * Writes a binary search for the last of `bounds` that is not above `value`, or else the first. They are in order.
 * If what `found` writes runs off its end, the search goes on among the higher bounds.
 */
export function writeSearch(
  line: (text: string) => void,
  value: Expression,
  bounds: readonly number[],
  found: (bound: number) => void,
): void {
  if (bounds.length === 1) return found(bounds[0]);
  const half = bounds.length >> 1;
  line(`if (${value} < ${literal(bounds[half])}) {`);
  writeSearch(line, value, bounds.slice(0, half), found);
  line('}');
  writeSearch(line, value, bounds.slice(half), found);
}
