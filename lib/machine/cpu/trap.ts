export type Access = 'read' | 'write' | 'execute';

/**
 * Why a run has ended early. After `interrupt` and `sysenter` the instruction has been counted and EIP is
 * past it. The others are faults: everything is as before the instruction, and EIP points at it.
 */
export type Trap =
  | { readonly kind: 'interrupt'; readonly vector: number }
  | { readonly kind: 'sysenter' }
  | { readonly kind: 'pageFault'; readonly address: number; readonly access: Access }
  | { readonly kind: 'divideError' }
  | { readonly kind: 'invalidInstruction'; readonly bytes: readonly number[] }
  | { readonly kind: 'privilegedInstruction'; readonly bytes: readonly number[] };

export interface Watchpoint {
  readonly address: number;
  readonly length: number;
  readonly access: 'read' | 'write' | 'any';
}

/** A breakpoint is hit before the instruction at `eip`, and a watchpoint after it. */
export type Hit =
  | { readonly kind: 'breakpoint'; readonly eip: number }
  | {
      readonly kind: 'watchpoint';
      readonly eip: number;
      readonly watchpoint: Watchpoint;
      /** The first watched byte that was touched. */
      readonly address: number;
    };
