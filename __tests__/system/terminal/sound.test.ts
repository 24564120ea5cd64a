import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { eventually, type Shell, useShells } from './tmux';

const openShell = useShells();

/** A stand-in for the first player that is tried. It notes its PID, makes a fuss, and keeps what it is given. */
async function playTone(options = '', variables = '') {
  const shell = await openShell();
  const player = '#!/bin/sh\necho $$ > player; echo fuss; echo fuss >&2; exec cat >> heard\n';
  writeFileSync(shell.path('pacat'), player, { mode: 0o755 });
  shell.launch(`${shell.install('tone')} ${options}`, `PATH=.:$PATH ${variables}`);
  await shell.shows('playing');
  return shell;
}

async function hears(shell: Shell): Promise<number> {
  const size = () => statSync(shell.path('heard'), { throwIfNoEntry: false })?.size ?? 0;
  const before = size();
  await eventually(() => expect(size()).toBeGreaterThan(before + 10_000));
  return Number(shell.read('player'));
}

/** A stopped parent does not collect its child, which stays a zombie. */
function hasEnded(pid: number): boolean {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z');
  } catch {
    return true;
  }
}

test('sound reaches the player, leaves the screen clean, and stops with Ctrl+Z', async () => {
  const shell = await playTone();
  const player = await hears(shell);
  expect(shell.screen().trim()).toBe('playing');
  shell.press('C-z');
  await shell.shows('Stopped');
  await eventually(() => expect(hasEnded(player)).toBe(true));
  shell.enter('fg');
  expect(await hears(shell)).not.toBe(player);
});

test.each(['SIGINT', 'SIGHUP', 'SIGKILL'] as const)(
  '%s ends the player, and leaves a valid WAV file',
  async (signal) => {
    const shell = await playTone('--wav sound.wav');
    const player = await hears(shell);
    shell.signal(signal);
    await shell.shows(/status \d+/);
    await eventually(() => expect(hasEnded(player)).toBe(true));
    const wav = readFileSync(shell.path('sound.wav'));
    expect(wav.readUInt32LE(40)).toBe(wav.length - 44);
  },
);

test('over ssh one notice says so, and no player is started', async () => {
  const shell = await playTone('', 'SSH_TTY=/dev/pts/9');
  await shell.shows('No sound over ssh');
  await shell.shows(/^playing\n*$/);
  expect(() => shell.read('player')).toThrow('ENOENT');
});
