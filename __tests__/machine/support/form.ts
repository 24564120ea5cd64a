/** A few instructions in AT&T syntax, split by semicolons. The label 0 is their start, which is at `CODE`. */
export interface Form {
  assembly: string;
  /** The flags that Intel's manual leaves undefined afterwards. */
  undefinedFlags: number;
  operands: 'integers' | 'doubles';
}

/** Like a shell's braces: 'a[1|2]' gives 'a1' and 'a2'. */
export function expand(pattern: string): string[] {
  const match = /\[(.*?)\]/.exec(pattern);
  if (!match) return [pattern];
  return match[1].split('|').flatMap((choice) => expand(pattern.replace(match[0], () => choice)));
}
