/* How fast the CPU is: against its own single steps, against QEMU and Bochs, and against real time. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from '../../lib';
import { Register } from '../../lib/machine/cpu/registers';
import { BareMachine, STEPS_ONLY } from '../machine/support/bare-machine';
import { compileSource } from '../support/programs';
import { buildElf, outputUnderQemu } from '../system/machine/toolchain';
import { againstEmulators } from './cpu-booted';

const WORKLOADS = ['loops', 'calls', 'strings', 'wide', 'floats', 'mixed'];
const ROUNDS = 500;
const TRIES = 3;
const SPIN_SECONDS = 4;

/** Counts the primes below 4096 for ever, and adds up the counts in edx. */
const SIEVE = `
  bf 00 00 20 00  b9 00 10 00 00  b0 01  f3 aa   # 1: mov $DATA,%edi; mov $4096,%ecx; mov $1,%al; rep stosb
  bb 02 00 00 00                                 #    mov $2,%ebx
  80 bb 00 00 20 00 00  74 05  e8 0b 00 00 00    # 2: cmpb $0,DATA(%ebx); je 3f; call 4f
  43  81 fb 00 10 00 00  72 e9  eb d4            # 3: inc %ebx; cmp $4096,%ebx; jb 2b; jmp 1b
  42  89 d8                                      # 4: inc %edx; mov %ebx,%eax
  c6 80 00 00 20 00 00  01 d8                    # 5: movb $0,DATA(%eax); add %ebx,%eax
  3d 00 10 00 00  72 f0  c3                      #    cmp $4096,%eax; jb 5b; ret`;

const SPIN_ON_INT = `
  import { gettime, read } from 'zeos-galaxian/libc';
  export function main(): void {
    const key = new Uint8Array(1);
    while (read(key, 1) === 0) gettime();
  }`;

/** As the course's wrappers do it. */
const SPIN_ON_SYSENTER = `
  .globl main
  main:  mov $3, %eax; call enter; mov $10, %eax; call enter; jmp main
  enter: push %ebx; lea -64(%esp), %ebx; mov $1, %ecx; push $back; push %ebp; mov %esp, %ebp; sysenter
  back:  pop %ebp; add $4, %esp; pop %ebx; test %eax, %eax; js main; ret\n`;

/** The shortest time of a few tries, and what the last one gave. */
function timed<T>(action: () => T) {
  let [seconds, result] = [Infinity, undefined as T];
  for (let i = 0; i < TRIES; i++) {
    const start = performance.now();
    result = action();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  return { seconds, result };
}

function isInstalled(command: string, ...options: string[]) {
  return spawnSync(command, options, { input: '' }).status === 0;
}

function printRow(name: string, ...cells: string[]) {
  console.log(`  ${name.padEnd(28)}${cells.map((cell) => cell.padStart(14)).join('')}`);
}

function againstSteps() {
  const instructions = 100e6;
  const ways = {
    'single steps': STEPS_ONLY,
    'regions in JavaScript': { usesWasm: false },
    'regions in WebAssembly': {},
  };
  const runs = Object.entries(ways).map(([name, tuning]) => {
    const { seconds, result } = timed(() => {
      const { cpu } = new BareMachine(SIEVE, tuning);
      cpu.run(instructions);
      return cpu.registers[Register.edx];
    });
    return { name, seconds, primes: result };
  });
  printRow('a sieve, run as', 'MIPS', 'x steps');
  for (const { name, seconds, primes } of runs) {
    if (primes !== runs[0].primes) throw new Error(`${name} gave another result than single steps`);
    printRow(name, (instructions / seconds / 1e6).toFixed(0), (runs[0].seconds / seconds).toFixed(1));
  }
}

function runAfresh(elf: Uint8Array, seconds: number) {
  const system = boot(elf);
  system.run(seconds);
  if (system.deaths.length > 0) throw new Error(system.deaths[0].message);
  return system;
}

/** Translating is part of the time on both sides, though here the translator itself is warm by then. */
function againstQemu() {
  const source = (name: string) => readFileSync(join(__dirname, 'cpu-workloads', `${name}.c`), 'utf8');
  printRow('workload', 'MIPS', 'x qemu-i386');
  for (const name of WORKLOADS) {
    for (const level of ['-O2', '-O0']) {
      const elf = buildElf(`gcc ${level} -DROUNDS=${ROUNDS}`, {
        'main.c': source('main'),
        'work.c': source(name),
      });
      const [ours, theirs] = [timed(() => runAfresh(elf, 1000)), timed(() => outputUnderQemu(elf))];
      if (ours.result.output !== theirs.result)
        throw new Error(`${name} ${level} gave another sum than under QEMU`);
      const mips = ours.result.report().instructions / ours.seconds / 1e6;
      printRow(`${name} ${level}`, mips.toFixed(0), (theirs.seconds / ours.seconds).toFixed(2));
    }
  }
}

function againstRealTime(programs: Record<string, Uint8Array>) {
  printRow('spinning on read and gettime', 'instr./call', 'x real time');
  for (const [name, elf] of Object.entries(programs)) {
    const { seconds, result } = timed(() => runAfresh(elf, SPIN_SECONDS).report());
    const { read, gettime } = result.processes[0].syscalls;
    printRow(name, (result.instructions / (read + gettime)).toFixed(0), (SPIN_SECONDS / seconds).toFixed(1));
  }
}

export async function benchCpu(): Promise<void> {
  const hasGcc = isInstalled('gcc', '-m32', '-fsyntax-only', '-xc', '-');
  console.log(`\nThe CPU (the best of ${TRIES} runs, each on a new machine)\n`);
  againstSteps();
  console.log();
  if (hasGcc && isInstalled('qemu-i386', '--version')) againstQemu();
  else console.log('  The comparison with QEMU is skipped: it needs gcc -m32 and qemu-i386.');
  console.log();
  againstRealTime({
    'int 0x80': compileSource(SPIN_ON_INT),
    ...(hasGcc && { sysenter: buildElf('gcc', { 'spin.s': SPIN_ON_SYSENTER }) }),
  });
  if (!hasGcc) console.log('  sysenter is skipped: it needs gcc -m32.');
  console.log();
  if (hasGcc && process.platform === 'linux') await againstEmulators(printRow);
  else console.log("  The booted kernel is skipped: it needs gcc -m32 and Linux's /proc.");
}
