/** Ends a case. */
export class Verdict extends Error {
  constructor(
    readonly result: 'fail' | 'absent',
    readonly expected: string,
    readonly happened: string,
  ) {
    super(`expected ${expected}, but ${happened}`);
  }
}

export function demand(condition: boolean, expected: string, happened: string): asserts condition {
  if (!condition) throw new Verdict('fail', expected, happened);
}
