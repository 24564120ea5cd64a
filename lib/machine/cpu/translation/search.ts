import { type Expression, literal } from '../semantics/source';

/** Up to this many cases are tried in turn. */
const FEW = 3;

/** Writes a binary search for `value` among `cases`. What `found` writes must end in a jump. */
export function writeSearch(
  line: (text: string) => void,
  value: Expression,
  cases: readonly number[],
  found: (which: number) => void,
): void {
  if (cases.length <= FEW) {
    for (const which of cases) {
      line(`if (${value} === ${literal(which)}) {`);
      found(which);
      line('}');
    }
    return;
  }
  const lower = cases.toSorted((a, b) => a - b);
  const upper = lower.splice(cases.length >> 1);
  line(`if (${value} < ${literal(upper[0])}) {`);
  writeSearch(line, value, lower, found);
  line('}');
  writeSearch(line, value, upper, found);
}
