/* All that generated code can name. Its source is built from the semantics' templates and from numbers. */
import type { Bus } from '../bus';
import { borrowsOf, carriesOf, carryFlag, holds, statusFlags } from '../flags';
import type { Trap } from '../trap';
import { signedProductHigh, signedQuotient, unsignedProductHigh, unsignedQuotient } from '../wide-arithmetic';
import { ENVIRONMENT } from '../x87/environment';
import { FORMATS, staging } from '../x87/formats';
import type { Fpu } from '../x87/fpu';
import { FUNCTIONS } from '../x87/functions';

/** The parts of one machine. */
export interface Parts {
  readonly cpu: {
    trap: Trap | undefined;
    readonly retired: number;
    readonly clock: { readonly now: number };
  };
  readonly fpu: Fpu;
  /** Indexed by `Register` and `Slot`. */
  readonly state: Int32Array;
  readonly bus: Bus;
  readonly ram: DataView;
  readonly readable: Int32Array;
  readonly writable: Int32Array;
}

const HELPERS = {
  ...{ statusFlags, holds, carryFlag, carriesOf, borrowsOf },
  ...{ signedProductHigh, unsignedProductHigh, signedQuotient, unsignedQuotient },
  staging,
  x87: { ...FORMATS, ...FUNCTIONS, ...ENVIRONMENT },
  imul: Math.imul,
  clz32: Math.clz32,
  // Made once, so that a system call allocates nothing.
  INTERRUPTS: Array.from({ length: 256 }, (_, vector): Trap => ({ kind: 'interrupt', vector })),
  SYSENTER: { kind: 'sysenter' } satisfies Trap,
};

/** Gives the value of a JavaScript expression. */
export type Evaluate = <T>(source: string) => T;

/** The names become parameters of an outer function, which the host's compiler treats as constants. */
export function evaluatorFor(parts: Parts): Evaluate {
  const scope = { ...parts, ...HELPERS };
  const names = Object.keys(scope).join(', ');
  const values = Object.values(scope);
  return (source) => new Function(names, `'use strict'; return (${source});`)(...values);
}
