import { PAGE_SIZE } from '../abi/memory-map';
import { SHARED_PAGE_COUNT } from '../abi/syscalls';
import { TICKS_PER_TEN_SECONDS } from '../abi/timer';
import { Machine, type MachineOptions } from '../machine/machine';
import { Kernel } from './kernel';
import type { KernelOptions } from './state';

export type BootOptions = Partial<MachineOptions & KernelOptions>;

/** Each number that can be set: its usual value and its bounds. */
export const SETTINGS = {
  hz: { usual: TICKS_PER_TEN_SECONDS / 10, min: 0.1, max: 100_000, whole: false },
  mips: { usual: 50, min: 0.001, max: 100_000, whole: false },
  frames: { usual: 768, min: SHARED_PAGE_COUNT, max: 262_144, whole: true },
  tasks: { usual: 10, min: 2, max: 65_536, whole: true },
};

export type Setting = keyof typeof SETTINGS;

/** What a setting has to be, if `value` is not that. */
export function unmetRule(setting: Setting, value: number): string | undefined {
  const { min, max, whole } = SETTINGS[setting];
  const valid = Number.isFinite(value) && value >= min && value <= max && (!whole || Number.isInteger(value));
  return valid ? undefined : `a ${whole ? 'whole ' : ''}number from ${min} to ${max}`;
}

/** Builds a machine and boots the kernel on it. Throws `LoadError`, or a RangeError for a wrong option. */
export function bootKernel(elf: Uint8Array, options: BootOptions = {}): Kernel {
  const [hz, mips, frames, tasks] = (['hz', 'mips', 'frames', 'tasks'] as const).map((setting) => {
    const value = options[setting] ?? SETTINGS[setting].usual;
    const rule = unmetRule(setting, value);
    if (rule !== undefined) throw new RangeError(`${setting} must be ${rule}, not ${value}`);
    return value;
  });
  const { fork = 'cow', read, nvram, callNames, argumentRegisters, isStudents } = options;
  if (fork !== 'cow' && fork !== 'copy') throw new RangeError(`fork must be "cow" or "copy", not ${fork}`);
  const machine = buildMachine({ hz, mips, frames, nvram });
  return new Kernel(machine, { tasks, fork, read, callNames, argumentRegisters, isStudents }, elf);
}

function buildMachine(options: MachineOptions): Machine {
  try {
    return new Machine(options);
  } catch (error) {
    if (!/allocation failed/i.test(String(error))) throw error;
    const size = `${Math.ceil((options.frames * PAGE_SIZE) / 2 ** 20)} MiB`;
    throw new RangeError(
      `frames ${options.frames} takes ${size}, and this computer will not give that much`,
      { cause: error },
    );
  }
}
