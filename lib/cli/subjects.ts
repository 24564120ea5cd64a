/* Either kernel as `check` sees it: a way to boot a program on it. */
import { PUPPET, type Subject } from '../check/subject';
import { Verdict } from '../check/verdict';
import { runUpToProgram } from '../check/trial';
import { CompileError } from '../compiler/compile-error';
import { BootedKernel } from '../course/boot/booted-kernel';
import { firstAt } from '../debugger/history/moment';
import { Snapshots } from '../debugger/history/snapshots';
import { parseElf } from '../elf/elf-file';
import { Symbols } from '../elf/symbols';
import { bootKernel } from '../kernel/boot';
import type { Run } from './prepared-run';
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
  const build = once((program: string): Transplant | Verdict => {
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

/**
 * Keeps one machine for each program, and for each boot puts it back as it was when it had just booted, which ends
 * the run before. A case is so short that a new machine would spend most of it translating the same code again.
 */
export function rewinding(subject: Subject): Subject {
  const machineFor = once((program: Parameters<Subject['boot']>[0]) => {
    const target = subject.boot(program);
    runUpToProgram(target);
    const snapshots = new Snapshots(target);
    return { target, snapshots, start: snapshots.take(firstAt(0)) };
  });
  return {
    ...subject,
    boot(program) {
      const { target, snapshots, start } = machineFor(program);
      snapshots.restore(start);
      return target;
    },
  };
}

function once<Built, Name = string>(build: (program: Name) => Built): (program: Name) => Built {
  const built = new Map<Name, Built>();
  return (program) => built.get(program) ?? (built.set(program, build(program)).get(program) as Built);
}
