/* All that generated code can name. Its source is built from the semantics' templates and from numbers. */
import type { Mmu } from '../../mmu';
import type { Bus } from '../bus';
import { holds, statusFlags } from '../flags';
import type { Hit, Trap } from '../trap';
import type { Scope } from '../wasm/expressions';
import {
  signedProductHigh,
  signedQuotient,
  signedQuotientFits,
  unsignedProductHigh,
  unsignedQuotient,
} from '../wide-arithmetic';
import type { Fpu } from '../x87/fpu';
import { helpersFor } from '../x87/helpers';

/** The parts of one machine. */
interface Parts {
  readonly cpu: {
    trap: Trap | Hit | undefined;
    retired: number;
    readonly budget: number;
    readonly time: number;
  };
  /** Indexed by `Register` and `Slot`. */
  readonly state: Int32Array;
  readonly fpu: Fpu;
  readonly bus: Bus;
  readonly mmu: Mmu;
}

const { imul, clz32, abs, sqrt } = Math;

const HELPERS = {
  ...{ imul, clz32, abs, sqrt, statusFlags, holds },
  ...{ signedProductHigh, unsignedProductHigh, signedQuotient, signedQuotientFits, unsignedQuotient },
  below: (a: number, b: number): boolean => a >>> 0 < b >>> 0,
  /** Unlike `?:`, this needs no jump in WebAssembly. */
  select: (ifSo: number, ifNot: number, condition: unknown): number => (condition ? ifSo : ifNot),
  // Made once, so that a system call allocates nothing.
  INTERRUPTS: Array.from({ length: 256 }, (_, vector): Trap => ({ kind: 'interrupt', vector })),
  SYSENTER: { kind: 'sysenter' } satisfies Trap,
};

export function scopeFor({ cpu, state, fpu, bus, mmu }: Parts): Scope {
  const { words, values, residues, staging } = fpu;
  return {
    ...HELPERS,
    ...{ cpu, state, bus, ram: bus.view },
    ...{ userReadable: mmu.user.readable, userWritable: mmu.user.writable },
    ...{ supervisorReadable: mmu.supervisor.readable, supervisorWritable: mmu.supervisor.writable },
    ...{ fpuWords: words, values, residues, staging, x87: helpersFor(fpu) },
    stackPassedGuard: (esp: number) => mmu.observer?.stackPassedGuard?.(esp >>> 0),
    moveMany: bus.moveMany.bind(bus),
    storeMany: bus.storeMany.bind(bus),
  };
}

/** Gives the function that `source` spells out. */
export type Evaluate = <T>(source: string) => T;

/** The names become parameters of an outer function, which the host's compiler treats as constants. */
export function evaluatorFor(scope: Scope): Evaluate {
  const names = Object.keys(scope).join(', ');
  const values = Object.values(scope);
  return (source) => new Function(names, `'use strict'; return (${source});`)(...values);
}
