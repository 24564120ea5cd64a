/* Builds our programs for a student's kernel. */
import { dirname, join } from 'node:path';
import { hex } from '../abi/hex';
import type { ArgumentRegister, Platform } from '../abi/platform';
import { TICKS_PER_TEN_SECONDS } from '../abi/timer';
import { UsageError } from '../abi/usage-error';
import { BootedKernel } from '../course/boot/booted-kernel';
import { joinImage, parseImage } from '../course/boot/image';
import { learnConventions } from '../course/conventions';
import { flatten, learnLayout } from '../course/user-part';
import { Register } from '../machine/cpu/registers';
import { compileFile } from './compile';
import { blameFile } from './errors';
import { type KernelFolder, readKernelFolder } from './inputs/kernel-folder';
import { type Program, sourceOf, THE_GAME } from './inputs/program-file';
import type { Run } from './prepared-run';
import { checkOptions, type RunOptions } from './options';
import { showProgress } from './progress';

export interface TheirKernel extends KernelFolder {
  platform: Platform;
  argumentRegisters: Register[];
}

/** A program of ours, and their image with that as its user part. */
export interface Transplant {
  user: Uint8Array;
  image: Uint8Array;
}

/** `hz` is how fast their timer will tick. The first note says what was learnt. */
export function studyKernel(path: string, hz?: number): TheirKernel {
  const kernel = readKernelFolder(path);
  const { user, system, name } = kernel;
  const userPath = join(dirname(name), 'user');
  if (!user) {
    throw new UsageError(
      `${name} needs the \`user\` that it was made from beside it, to show how to call its kernel; run make`,
    );
  }
  const layout = blameFile(userPath, () => learnLayout(user));
  const { calls, registers = ['ebx', 'ecx', 'edx'] } = learnConventions(user, system);
  const ticksPerTenSeconds = hz === undefined ? TICKS_PER_TEN_SECONDS : Math.round(hz * 10);
  const platform = { ...layout, calls, ticksPerTenSeconds };
  const notes = [`learnt from ${kernel.folder}: ${describe(platform, registers)}`, ...kernel.notes];
  return { ...kernel, platform, argumentRegisters: numbered(registers), notes };
}

/** Compiles the program at `source`. Throws if it does not fit, or needs a call that the kernel lacks. */
export function transplant(kernel: TheirKernel, source: string, { absolutePaths = true } = {}): Transplant {
  showProgress('compiling for this kernel...');
  try {
    const user = compileFile(source, { platform: kernel.platform, absolutePaths });
    const parts = { ...parseImage(kernel.image), user: flatten(user, kernel.platform) };
    return { user, image: blameFile(`${kernel.name} with this program`, () => joinImage(parts)) };
  } finally {
    showProgress('');
  }
}

/** Boots their kernel, with a program of ours in the place of theirs. */
export function onTheirKernel(program: Program, folder: string, options: RunOptions): Run {
  checkOptions(options, 'their kernel');
  const source = sourceOf(
    program,
    '--kernel takes only TypeScript; `boot` runs a kernel with its own program',
  );
  const kernel = studyKernel(folder, options.hz);
  const { system, argumentRegisters, notes, warnings } = kernel;
  const { hz, mips } = options;
  const files = {
    ...transplant(kernel, source),
    system,
    argumentRegisters,
    hz,
    mips,
    endsWithLastProcess: true,
  };
  const target = new BootedKernel(files);
  return {
    target,
    program: { ...program, elf: files.user },
    inputs: [...kernel.inputs, source],
    isTheirs: true,
    isGame: program === THE_GAME,
    notes,
    warnings,
    closingNotes: () => target.closingNotes(),
  };
}

/** Where their own program puts a call's arguments, if it shows that. */
export function argumentRegistersOf({ user }: KernelFolder): Register[] | undefined {
  const registers = user && learnConventions(user).registers;
  return registers && numbered(registers);
}

export function numbered(registers: ArgumentRegister[]): Register[] {
  return registers.map((name) => Register[name]);
}

function describe({ code, data, calls }: Platform, registers: ArgumentRegister[]): string {
  const known = Object.entries(calls).sort(([, a], [, b]) => a.number - b.number);
  const entries = [...new Set(known.map(([, { entry }]) => entry))].join(' and ');
  const numbers = known.map(([name, { number }]) => `${name} ${number}`).join(', ');
  const places = `code at ${hex(code.start)} and data at ${hex(data.start)}`;
  return known.length === 0
    ? `${places}; no system calls`
    : `${places}; ${entries} with ${registers.join(', ')}; ${numbers}`;
}
