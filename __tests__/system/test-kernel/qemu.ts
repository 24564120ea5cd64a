import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const QEMU =
  '-accel tcg -m 16 -nic none -display none -no-reboot -boot a -monitor stdio ' +
  '-debugcon file:output -drive file=floppy,if=floppy,format=raw';
const PATIENCE_MS = 30_000;

export interface Qemu {
  /** Waits until port 0xE9 has been sent a match, or QEMU has ended on a triple fault. Gives all that was sent. */
  outputUntil(pattern: RegExp): Promise<string>;
  /** A line for QEMU's monitor, such as `sendkey a`. */
  command(line: string): void;
  /** The 80 by 25 cells, each a character and its colours. */
  videoMemory(): Promise<Buffer>;
}

/** Boots a full-size floppy image under qemu-system-i386, for as long as `use` takes. */
export async function underQemu<T>(floppy: Uint8Array, use: (qemu: Qemu) => Promise<T>): Promise<T> {
  const cwd = mkdtempSync(join(tmpdir(), 'zeos-qemu-'));
  writeFileSync(join(cwd, 'floppy'), floppy);
  writeFileSync(join(cwd, 'output'), '');
  const child = spawn('qemu-system-i386', QEMU.split(' '), { cwd, stdio: ['pipe', 'ignore', 'ignore'] });
  const ended = once(child, 'exit');
  const command = (line: string) => void child.stdin.write(`${line}\n`);

  async function awaitFile(name: string, isComplete: (text: string) => boolean): Promise<string> {
    for (const start = Date.now(); ; await sleep(20)) {
      const hasEnded = child.exitCode !== null;
      const text = readFileSync(join(cwd, name), 'latin1');
      if (hasEnded || isComplete(text)) return text;
      if (Date.now() - start > PATIENCE_MS) throw new Error(`QEMU got no further than: ${text.slice(-500)}`);
    }
  }

  try {
    return await use({
      command,
      outputUntil: (pattern) => awaitFile('output', (text) => pattern.test(text)),
      async videoMemory() {
        writeFileSync(join(cwd, 'screen'), '');
        command('pmemsave 0xb8000 4000 screen');
        return Buffer.from(await awaitFile('screen', (text) => text.length === 4000), 'latin1');
      },
    });
  } finally {
    child.kill();
    await ended;
    rmSync(cwd, { recursive: true });
  }
}
