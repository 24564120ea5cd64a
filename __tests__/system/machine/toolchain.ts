/* Builds ELF files that run both on this machine and under qemu-i386, where exit and write have the same numbers. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boot } from '../../../lib';

const LINKER_SCRIPT = `
  ENTRY(main)
  SECTIONS {
    . = 0x100000;
    .text : { *(.text*) *(.rodata*) }
    . = 0x200000;
    .data : { *(.fixed) *(.data*) *(.got*) *(.bss*) }
    /DISCARD/ : { *(.eh_frame*) *(.note*) *(.comment) }
  }`;

const FREESTANDING = '-m32 -w -fno-pie -fno-stack-protector -ffreestanding -nostdlib -static';
const LINKING = '-Wl,--build-id=none,--no-warn-rwx-segments,-z,noexecstack -T program.ld -lgcc -o program';

/** Gives `use` a folder with these files in it, and removes it afterwards. */
export function inFolder<T>(files: Record<string, string | Uint8Array>, use: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'zeos-cpu-'));
  try {
    for (const [name, content] of Object.entries(files))
      writeFileSync(join(folder, name), content, { mode: 0o755 });
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** `command` is a compiler with its options, and `sources` has the text of each file. */
export function buildElf(command: string, sources: Record<string, string>): Buffer {
  const [compiler, ...options] = command.split(' ');
  const words = [...FREESTANDING.split(' '), ...options, ...Object.keys(sources), ...LINKING.split(' ')];
  return inFolder({ ...sources, 'program.ld': LINKER_SCRIPT }, (cwd) => {
    execFileSync(compiler, words, { cwd });
    return readFileSync(join(cwd, 'program'));
  });
}

export function outputUnderQemu(elf: Uint8Array): string {
  return inFolder({ program: elf }, (cwd) =>
    execFileSync('qemu-i386', ['program'], { cwd, encoding: 'latin1', maxBuffer: 2 ** 28 }),
  );
}

/** Runs the program to its end. */
export function runHere(elf: Uint8Array) {
  const system = boot(elf);
  system.run(100);
  expect({ deaths: system.deaths, ended: system.ended }).toEqual({ deaths: [], ended: true });
  return system;
}
