import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BIN, eventually, type Shell, useShells } from './tmux';

const openShell = useShells();

async function playing(variables = ''): Promise<Shell> {
  const shell = await openShell();
  shell.launch('', variables);
  await shell.shows('FPS');
  return shell;
}

test.each([
  ['Q', 0, (shell) => shell.press('q')],
  ['Esc', 0, (shell) => shell.press('Escape')],
  ['Ctrl+C', 130, (shell) => shell.press('C-c')],
  ["kitty's Ctrl+C and its release", 130, (shell) => shell.press('-l', '\x1b[99;5u\x1b[99;5:3u')],
  ['SIGINT', 130, (shell) => shell.signal('SIGINT')],
  ['SIGTERM', 143, (shell) => shell.signal('SIGTERM')],
  ['SIGHUP', 129, (shell) => shell.signal('SIGHUP')],
  ['SIGQUIT', 131, (shell) => shell.signal('SIGQUIT')],
])('%s restores the terminal, with status %i', async (_, status, leave) => {
  const shell = await playing();
  leave(shell);
  await shell.shows(`\nstatus ${status}\n`);
  await shell.expectRestored();
});

test.each([
  [
    'a kernel panic',
    `lib('kernel/kernel').Kernel.prototype.skipTo = () => lib('kernel/support/panic').panic('planted fault')`,
  ],
  ['an uncaught error', `throw new Error('planted fault')`],
  ['an unhandled rejection', `Promise.reject(new Error('planted fault'))`],
])('%s restores the terminal, and is told there, with status 1', async (_, fault) => {
  const shell = await openShell(80, 50);
  // The command is one bundled file, so the fault is planted in the modules that it is made of.
  const faulty = `const lib = (name) => require('${join(dirname(BIN), '../lib')}/' + name);
    process.on('SIGUSR2', () => { ${fault} });
    lib('cli/main').main([]).then(process.exit);`;
  writeFileSync(shell.path('faulty.js'), faulty);
  shell.enter('BIN=faulty.js');
  shell.launch();
  await shell.shows('FPS');
  shell.signal('SIGUSR2');
  expect(await shell.shows('\nstatus 1\n')).toContain('planted fault');
  await shell.expectRestored();
});

test.each([
  ['with SIGHUP', ''],
  ['with no signal', 'setsid -w'],
])('a terminal that closes %s ends it quietly, with status 129', async (_, prefix) => {
  const shell = await openShell();
  const watcher = `trap : HUP; ERRORS=errors ${prefix} sh zg '${BIN}'; echo $? > status`;
  writeFileSync(shell.path('watcher'), watcher);
  shell.enter('sh watcher');
  await shell.shows('FPS');
  shell.tmux('new-window', 'sleep 60');
  shell.tmux('kill-window', '-t', ':0');
  await eventually(() => expect(shell.read('status')).toBe('129\n'));
  expect(shell.read('errors')).toBe('');
});

test('Ctrl+C works while a guest spins faster than any host', async () => {
  const shell = await openShell();
  shell.launch(`${shell.install('spinner')} --mips 100000`);
  await shell.shows(/^spinning/);
  shell.press('C-c');
  await shell.shows(/\nspinning *\nstatus 130\n/);
  await shell.expectRestored();
});

describe('job control', () => {
  test.each([
    ['Ctrl+Z', '', (shell) => shell.press('C-z')],
    ['Ctrl+Z under a parent such as npx', `sh -c '"$@"; exit' -`, (shell) => shell.press('C-z')],
    ['SIGTSTP', '', (shell) => shell.signal('SIGTSTP')],
  ])('%s gives the shell its terminal, and fg takes it back at its new size', async (_, parent, suspend) => {
    const shell = await playing(parent);
    suspend(shell);
    await shell.shows('Stopped');
    await shell.expectRestored();
    shell.resize(100, 25);
    shell.enter('fg; echo "then $?"');
    await shell.shows(/^ {11}SCORE/);
    shell.press('q');
    await shell.shows('\nthen 0\n');
  });

  test('after SIGSTOP and fg, the picture and the keys are back', async () => {
    const shell = await playing();
    shell.signal('SIGSTOP');
    await shell.shows('Stopped');
    shell.enter('fg; echo "then $?"');
    await eventually(() => expect(shell.screen()).toMatch(/^ SCORE(?![^]*(Stopped|echo))/));
    shell.press('q');
    await shell.shows('\nthen 0\n');
  });

  test('a stopped game can be killed', async () => {
    const shell = await playing();
    shell.press('C-z');
    await shell.shows('Stopped');
    shell.enter('kill %1; while kill -0 $(cat pid) 2> /dev/null; do sleep 0.1; done; echo "gone $?"');
    await shell.shows('gone 0');
    await shell.expectRestored();
  });

  test('where nothing could continue it, Ctrl+Z does not leave it hanging', async () => {
    const shell = await openShell();
    shell.enter(`exec sh zg "$BIN" ${shell.install('counter')}`);
    await shell.shows(/^\d+\n/);
    shell.press('C-z');
    const frame = () => parseInt(shell.screen());
    const before = await eventually(() => (expect(frame()).toBeGreaterThan(0), frame()));
    await eventually(() => expect(frame()).toBeGreaterThan(before + 30));
  });
});

describe('a program under run', () => {
  test('leaves its last screen when it ends', async () => {
    const shell = await openShell(80, 40);
    shell.launch(shell.install('hello'));
    await shell.shows(/\nHello *\n( *\n){23} {75}last *\nstatus 0\n/);
    await shell.expectRestored();
  });

  test('leaves its last screen and the message when it is killed', async () => {
    const shell = await openShell();
    shell.launch(shell.install('crash'));
    await shell.shows(/\nbefore the fault *\n[^]*0x0*10\b[^]*\nstatus 3\n/);
    await shell.expectRestored();
  });
});

describe('without a terminal', () => {
  async function run(command: (program: string, shell: Shell) => string) {
    const shell = await openShell();
    const env = { ...process.env, XDG_STATE_HOME: shell.folder };
    const line = command(`'${process.execPath}' '${BIN}'`, shell);
    return spawnSync('bash', ['-c', line], { cwd: shell.folder, env, encoding: 'utf8', timeout: 30_000 });
  }

  test('one line points to --headless, with status 2', async () => {
    const { status, stdout, stderr } = await run((program) => program);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/^.*--headless.*\n$/);
  });

  test.each(['< /dev/null', '> out'])('the same goes for %s alone', async (redirection) => {
    const shell = await openShell(200);
    shell.launch(redirection);
    await shell.shows(/\n.*--headless.*\nstatus 2\n/);
  });

  test('a closed pipe ends an endless program quietly', async () => {
    const result = await run(
      (program, shell) => `set -o pipefail; ${program} ${shell.install('chatter')} --headless | head -1`,
    );
    expect(result).toMatchObject({ status: 0, stdout: 'on and on\n' });
    expect(result.stderr.replace(/^note: .*\n/, '')).toBe('');
  });

  test("--headless and error messages show a program's bytes and a file's name only as glyphs", async () => {
    const output = await run((program, shell) => `${program} ${shell.install('allBytes')} --headless`);
    const error = await run((program) => `${program} run $'no\\e[2J\\asuch\\u009bfile' --headless`);
    expect(output.stdout).toContain('←]0;title•←[2J');
    expect(error.stderr).toContain('such');
    expect((output.stdout + error.stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });
});
