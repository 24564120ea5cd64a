/* A program that makes calls in a loop, on a kernel in machine code: one floppy here, in Bochs and in QEMU. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildKernel, floppyOf, removeKernels } from '../system/test-kernel/build';

const ROUNDS = 1_000_000;
const CALLS_PER_ROUND = 2;
const TRIES = 3;
const TICKS_PER_SECOND = 100;

const PROGRAM = `
  #include "libc.h"
  int main(void) {
    char key;
    print("<start>\\n");
    for (int i = 0; i < ${ROUNDS}; i++) { read(&key, 1); gettime(); }
    print("<end>\\n");
    for (;;);
  }`;

const BOCHSRC = `
  megs: 16
  floppya: 1_44=floppy, status=inserted
  boot: floppy
  display_library: term
  port_e9_hack: enabled=1
  log: /dev/null
  sound: driver=dummy`;

const EMULATORS = {
  here: [
    process.execPath,
    join(__dirname, '../../dist/bin/zeos-galaxian.js'),
    'boot',
    '.',
    '--headless',
    '--seconds',
    '1000',
  ],
  Bochs: 'bochs -q -f bochsrc -rc continue'.split(' '),
  QEMU: 'qemu-system-i386 -accel tcg -nic none -display none -boot a -debugcon stdio -drive file=floppy,if=floppy,format=raw'.split(
    ' ',
  ),
};

/** Of all its threads. */
function cpuSeconds(pid: number) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
}

/** The CPU time between the two lines that the program prints. Undefined if the emulator does not get that far. */
async function timeOfLoop([command, ...words]: string[], cwd: string) {
  const env = { ...process.env, TERM: 'xterm' };
  const child = spawn(command, words, {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: 300_000,
    killSignal: 'SIGKILL',
  });
  let [output, start, end] = ['', undefined, undefined];
  child.stdout.on('data', (data) => {
    output += data;
    if (output.includes('<start>')) start ??= cpuSeconds(child.pid);
    if (output.includes('<end>')) end ??= cpuSeconds(child.pid);
    if (end !== undefined) child.kill('SIGKILL');
  });
  await once(child, 'close').catch(() => undefined);
  return end === undefined ? undefined : end - start;
}

export async function againstEmulators(printRow: (...cells: string[]) => void) {
  for (const entry of ['sysenter', 'int 0x80'] as const) {
    const folder = buildKernel({ user: PROGRAM, entry });
    writeFileSync(join(folder, 'floppy'), floppyOf(folder));
    writeFileSync(join(folder, 'bochsrc'), BOCHSRC);
    writeFileSync(join(folder, 'continue'), 'c\n');
    printRow(`booted, calls by ${entry}`, 'ns a call', 'we are x');
    // In turns, so that a slow spell of the host falls on all three.
    const best = new Map<string, number>();
    for (let i = 0; i < TRIES; i++) {
      for (const [name, command] of Object.entries(EMULATORS))
        best.set(name, Math.min(best.get(name) ?? Infinity, await timeOfLoop(command, folder)));
    }
    const ours = best.get('here');
    for (const [name, seconds] of best) {
      if (Number.isNaN(seconds)) printRow(name, 'did not run');
      else
        printRow(name, ((seconds / ROUNDS / CALLS_PER_ROUND) * 1e9).toFixed(0), (seconds / ours).toFixed(2));
    }
  }
  removeKernels();
}
