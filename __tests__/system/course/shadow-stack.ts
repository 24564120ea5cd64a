import { decode } from '../../../lib/machine/cpu/decoding/decoder';
import { Register } from '../../../lib/machine/cpu/registers';

/** Steps a booted kernel, and compares its backtrace at each new instruction with the calls that were seen. */
export function compareBacktraces(kernel, steps: number) {
  const { cpu } = kernel.machine;
  const seen = new Set();
  const wrong = [];
  let returns = [];
  kernel.journal.listen(() => (returns = []));
  for (let step = 0; step < steps && !kernel.ended; step++) {
    const [{ eip, ring }, esp] = [cpu, cpu.registers[Register.esp]];
    if (returns.length > 0 && !seen.has(eip)) {
      seen.add(eip);
      const callers = kernel.backtrace(kernel.runningPid, returns.length + 1).slice(1);
      if (callers.map((frame) => frame.eip).join() !== returns.join()) wrong.push(eip.toString(16));
    }
    const { operation, next } = decode((address) => kernel.pc.peek(address), eip);
    if (operation === 'call') returns.unshift(next);
    if (operation === 'ret') returns.shift();
    kernel.step();
    if (cpu.ring !== ring || cpu.registers[Register.esp] >>> 12 !== esp >>> 12) returns = [];
  }
  return { compared: seen.size, wrong };
}
