import { getSystemErrorMap } from 'node:util';
import { UsageError } from '../abi/usage-error';
import { LoadError } from '../elf/load-error';

export enum ExitStatus {
  Success = 0,
  Failure = 1,
  WrongInput = 2,
  ProcessKilled = 3,
  /** Plus the signal's number. */
  Signalled = 128,
}

/** Whoever read our output has stopped, as `head` does. That is no fault. */
export class ClosedPipe extends Error {
  override readonly name = 'ClosedPipe';
}

/** Runs a file operation, and turns its failure into a UsageError such as "cannot read x: permission denied". */
export function withFile<Result>(verb: 'read' | 'write', path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const { errno, code } = error as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    if (code === 'EPIPE') throw new ClosedPipe();
    throw new UsageError(`cannot ${verb} ${path}: ${getSystemErrorMap().get(errno)?.[1] ?? code}`);
  }
}

/** Turns a `LoadError`, whose message follows a file's name, into a UsageError. */
export function blameFile<Result>(name: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw error instanceof LoadError ? new UsageError(`${name} ${error.message}`) : error;
  }
}
