import { ENVIRONMENT } from './environment';
import { EXACT } from './exact';
import { FORMATS } from './formats';
import type { Fpu } from './fpu';
import { FUNCTIONS } from './functions';

const HELPERS = { ...FORMATS, ...EXACT, ...FUNCTIONS, ...ENVIRONMENT };

export type X87Helper = keyof typeof HELPERS;

type Helper = (fpu: Fpu, first: number, second: number) => unknown;

/** What generated code knows as `x87`: all that is too long or too rare to be written out in place. */
export function helpersFor(fpu: Fpu): object {
  const bound = Object.entries<Helper>(HELPERS).map(([name, helper]) => [name, helper.bind(undefined, fpu)]);
  return Object.fromEntries(bound);
}
