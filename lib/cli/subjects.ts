/* Either kernel as `check` sees it: a way to boot a program on it. */
import { PUPPET, type Subject, Verdict } from '../check/case';
import { CompileError } from '../compiler/compile-error';
import { BootedKernel } from '../course/boot/booted-kernel';
import { parseElf } from '../elf/elf-file';
import { Symbols } from '../elf/symbols';
import { bootKernel } from '../kernel/boot';
import type { Run } from './launch';
import { shippedElf, shippedSource } from './shipped-programs';
import { studyKernel, transplant, type Transplant } from './their-kernel';

/** As on a student's kernel. The puppet spins while it waits, so more would only take longer. */
const PUPPET_MIPS = 4;

export interface Examinee extends Subject {
  inputs: string[];
  notes: string[];
  warnings: string[];
  /** What the debug view and gdb should know of the program. */
  describe(program: string): Pick<Run, 'program' | 'user' | 'isTheirs'>;
}

export function ourKernel(): Examinee {
  const elfOf = once(shippedElf);
  return {
    inputs: [],
    notes: [],
    warnings: [],
    has: () => true,
    describe: (name) => ({ program: { name, shipped: name, elf: elfOf(name) } }),
    boot: (program) => bootKernel(elfOf(program), program === PUPPET ? { mips: PUPPET_MIPS } : {}),
  };
}

export function theirKernel(path: string): Examinee {
  const kernel = studyKernel(path);
  const { system, platform, argumentRegisters } = kernel;
  const frameTable = system && new Symbols(system, parseElf(system)).named('phys_mem');
  const build = once((program): Transplant | Verdict => {
    try {
      return transplant(kernel, shippedSource(program));
    } catch (error) {
      if (program === PUPPET || !(error instanceof CompileError)) throw error;
      return new Verdict('absent', '', error.message);
    }
  });
  const built = (program: string): Transplant => {
    const result = build(program);
    if (result instanceof Verdict) throw result;
    return result;
  };
  return {
    ...kernel,
    frameTableSize: frameTable && frameTable.end - frameTable.address,
    has: (call) => call in platform.calls,
    describe: (program) => ({ user: built(program).user, isTheirs: true }),
    boot: (program) => new BootedKernel({ ...built(program), system, argumentRegisters }),
  };
}

function once<Built>(build: (program: string) => Built): (program: string) => Built {
  const built = new Map<string, Built>();
  return (program) => built.get(program) ?? (built.set(program, build(program)).get(program) as Built);
}
