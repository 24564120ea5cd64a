/* Builds the test kernel into a folder like a student's: sources, `system`, `user` and `zeos.bin`. It needs gcc. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { callTable, wrappers, type Call } from './calls';
import { FAULTS, type Edit, type Fault } from './faults';

const DEFAULTS = {
  /** 2026 has a `read` that waits, 2,048 frames and no copy-on-write. */
  project: 2023 as 2023 | 2026,
  layout: 'code first' as 'code first' | 'data first',
  userStart: 0x100000 as 0x100000 | 0x400000 | 0x800000,
  registers: 'ebx ecx edx' as 'ebx ecx edx' | 'edx ecx ebx',
  entry: 'sysenter' as 'sysenter' | 'int 0x80',
  /** In 2026. */
  readWaitsFor: 'one key' as 'one key' | 'maxchars',
  forkPassesShared: true,
  backgrounds: 16 as 8 | 16,
  /** In ticks. */
  quantum: 10,
  /** Calls that are in neither the table nor the wrappers. */
  without: [] as Call[],
  /** Calls that are in the table alone. */
  withoutWrappers: [] as Call[],
  /** C text in place of user.c. It includes "libc.h". */
  user: undefined as string | undefined,
  faults: [] as Fault[],
  /** Any other changes to the source. */
  edits: [] as Edit[],
  /** More options for gcc, such as -O2 or -gdwarf-3. */
  gcc: [] as string[],
};

export type KernelOptions = Partial<typeof DEFAULTS>;

const SOURCE = join(__dirname, 'source');
const SYSTEM = 'entry.S sys_call_table.S system.c interrupt.c mm.c shm.c sched.c keyboard.c screen.c';
const USER = 'user.c libc.c wrappers.S';
const GCC =
  '-m32 -g -pipe -ffreestanding -fno-pie -fno-stack-protector -fno-omit-frame-pointer -fcf-protection=none ' +
  '-fno-asynchronous-unwind-tables -nostdlib -static -Wl,--build-id=none,--no-warn-rwx-segments,-z,noexecstack';
const FLOPPY_BYTES = 1_474_560;

function generatedFiles(options: typeof DEFAULTS): Record<string, string> {
  const { project, userStart, without } = options;
  const registers = options.registers.split(' ');
  const [code, data] =
    options.layout === 'code first' ? [userStart, userStart + 0x8000] : [userStart + 0x14000, userStart];
  const config = {
    USER_START: userStart,
    CODE_START: code,
    DATA_START: data,
    FIRST_ARGUMENT: `%${registers[0]}`,
    THIRD_ARGUMENT: `%${registers[2]}`,
    SYSENTER: Number(options.entry === 'sysenter'),
    COPY_ON_WRITE: Number(project === 2023),
    TOTAL_FRAMES: project === 2023 ? 1024 : 2048,
    NR_TASKS: project === 2023 ? 10 : 64,
    READ_WAITS_FOR: project === 2023 ? 0 : { 'one key': 1, maxchars: 'maxchars' }[options.readWaitsFor],
    FORK_PASSES_SHARED: Number(options.forkPassesShared),
    BACKGROUNDS: options.backgrounds,
    QUANTUM: options.quantum,
  };
  const sections = [
    `. = 0x${code.toString(16)};\n  .text : { *(.text.main) *(.text*) }`,
    `. = 0x${data.toString(16)};\n  .rodata : { *(.rodata*) }\n  .data : { *(.data) }\n  .bss : { *(.bss) }`,
  ];
  return {
    'config.h': Object.entries(config)
      .map(([name, value]) => `#define ${name} ${value}\n`)
      .join(''),
    'user.lds': `ENTRY(main)\nSECTIONS {\n  ${(code < data ? sections : sections.reverse()).join('\n  ')}\n}\n`,
    'sys_call_table.S': callTable(without),
    'wrappers.S': wrappers([...without, ...options.withoutWrappers], registers, options.entry),
  };
}

function sources(options: typeof DEFAULTS): Record<string, string> {
  const files = generatedFiles(options);
  for (const name of readdirSync(SOURCE)) files[name] = readFileSync(join(SOURCE, name), 'utf8');
  files['user.c'] = options.user ?? files['user.c'];
  for (const [file, right, wrong] of [
    ...options.faults.flatMap((fault): Edit[] => FAULTS[fault]),
    ...options.edits,
  ]) {
    const parts = files[file].split(right);
    if (parts.length !== 2) throw new Error(`${file} has ${parts.length - 1} of: ${right}`);
    files[file] = parts.join(wrong);
  }
  return files;
}

const built: string[] = [];

/** Gives the new folder, which lasts until `removeKernels`. With no fault on, the kernel is a right solution. */
export function buildKernel(choices: KernelOptions = {}): string {
  const options = { ...DEFAULTS, ...choices };
  const folder = mkdtempSync(join(tmpdir(), 'zeos-kernel-'));
  built.push(folder);
  for (const [name, text] of Object.entries(sources(options))) writeFileSync(join(folder, name), text);

  const link = (name: string, inputs: string): Buffer => {
    execFileSync('gcc', [...`${GCC} ${inputs} -o ${name}`.split(' '), ...options.gcc], { cwd: folder });
    execFileSync('objcopy', ['-O', 'binary', name, `${name}.out`], { cwd: folder });
    return readFileSync(join(folder, `${name}.out`));
  };
  const bootSector = link('bootsect', 'bootsect.S -Wl,-Ttext=0,-e0');
  const system = link('system', `${SYSTEM} -T system.lds`);
  const user = link('user', `${USER} -T user.lds`);
  bootSector.writeUInt16LE(Math.ceil((system.length + user.length) / 16), 500);
  system.writeUInt32LE(system.length, 0);
  system.writeUInt32LE(user.length, 4);
  writeFileSync(join(folder, 'zeos.bin'), Buffer.concat([bootSector, system, user]));
  return folder;
}

export function removeKernels(): void {
  for (const folder of built.splice(0)) rmSync(folder, { recursive: true });
}

/** The folder's image at a floppy's full size, as emulators want it. */
export function floppyOf(folder: string): Buffer {
  return Buffer.concat([readFileSync(join(folder, 'zeos.bin'))], FLOPPY_BYTES);
}
