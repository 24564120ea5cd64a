/*
 * How `check` and its puppet program talk. They use the puppet's own memory, which `check` reads and writes
 * from outside, so no system call has to work. In words:
 *
 *   | report | gap | an order for each process | gap | scratch pages, for the cases |
 *
 * The gaps keep the puppet's own writes off the other two parts, so that `fork` may share their frames.
 */
import { PAGE_SIZE } from './memory-map';

/** What a process says of itself. */
export enum Report {
  /** Holds `SIGNATURE`, by which `check` finds all this. */
  Signature,
  /** The serial number of the `fork` that made it. */
  Name,
  /** Counts up while it has nothing to do. */
  Beats,
  /** The serial numbers of the last order that it began, and of the last that it finished. */
  Begun,
  Finished,
  /** A call's error is given as -errno. */
  Result,
}

export enum Order {
  /** Differs from order to order. */
  Serial,
  /** A `Syscall` or an `Action`. */
  Verb,
  First,
  Second,
  Third,
}

export enum Action {
  /** An address. */
  Load = -1,
  /** An address, a value, and how many words in a row get it. */
  Store = -2,
}

export const SIGNATURE = 0x5a45_4f53;
export const MAX_PUPPETS = 128;
export const SCRATCH_PAGES = 6;
export const ORDER_WORDS = 5;

const PAGE_WORDS = PAGE_SIZE >> 2;
export const ORDERS_START = Report.Result + 1 + PAGE_WORDS;
/** The scratch pages start at the first page boundary from here. */
export const ORDERS_END = ORDERS_START + MAX_PUPPETS * ORDER_WORDS;
export const PUPPET_WORDS = ORDERS_END + (1 + SCRATCH_PAGES) * PAGE_WORDS;
