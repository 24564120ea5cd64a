import { isOwnCode } from '../../target/backtrace';
import type { Target } from '../../target/target';
import type { Spot } from './motion';

/** Enough to get out of libc. */
const FRAMES_LOOKED_AT = 8;

/** Names the line of a spot, or gives undefined for code that a step passes through. */
export type LineNamer = (spot: Spot) => string | undefined;

/**
 * A step by line passes through libc, and one over calls through the kernel too. A process that has no source
 * of its own is stepped by whatever lines there are, and else by function.
 */
export function lineNamer(target: Target, pid: number, isOver: boolean): LineNamer {
  const { debugInfo, machine, runningPid } = target;
  const mains = debugInfo.addressesOf('main');
  const hasOwnCode =
    (mains.length > 0 && mains.every((address) => isOwnCode(debugInfo.lineAt(address)))) ||
    target.backtrace(pid, FRAMES_LOOKED_AT).some(({ source }) => isOwnCode(source));
  const isInKernel = pid === runningPid && machine.cpu.ring === 0;
  return ({ eip, ring }) => {
    const source = debugInfo.lineAt(eip);
    if ((isOver && ring === 0 && !isInKernel) || (hasOwnCode && !isOwnCode(source))) return undefined;
    return source ? `${source.path}:${source.line}` : (debugInfo.functionAt(eip)?.name ?? String(eip));
  };
}
