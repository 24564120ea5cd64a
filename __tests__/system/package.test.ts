/* The package as users get it: installed somewhere else, from a tarball or from git. */
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, scratchFolder } from '../support/cli';

const { path, put, run } = scratchFolder();
const source = join(path, 'source');
const sh = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

// A copy, because packing builds, and other tests are using the build.
beforeAll(() => {
  cpSync(ROOT, source, {
    recursive: true,
    filter: (file) => !/^.(node_modules|dist|\.git)$/.test(file.slice(ROOT.length)),
  });
});

let packed;

function tarball() {
  return (packed ??= pack());
}

function pack() {
  symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
  const name = sh(source, 'npm', 'pack', '--silent').trim();
  unlinkSync(join(source, 'node_modules'));
  return join('..', 'source', name);
}

function repository() {
  sh(source, 'git', 'init', '--quiet');
  sh(source, 'git', 'add', '--all');
  sh(
    source,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Test',
  );
  return `git+${pathToFileURL(source)}`;
}

/** A new project that depends on `packages`. */
function project(name, ...packages) {
  put(`${name}/package.json`, '{ "type": "module" }');
  put(
    `${name}/mine.ts`,
    "import { print } from 'zeos-galaxian/libc'; export function main(): void { print('mine'); }",
  );
  sh(join(path, name), 'npm', 'install', '--prefer-offline', '--no-audit', '--allow-git=all', ...packages);
  return join(path, name);
}

/** Installs the tarball beside a release of Node, and gives a function that runs the one on the other. */
function onNode(version) {
  const binary = `node-${process.platform}-${process.arch}`;
  const home = project(`node-${version}`, tarball(), `${binary}@${version}`);
  const node = join(home, 'node_modules', binary, 'bin/node');
  return (...args) =>
    spawnSync(node, ['node_modules/.bin/zeos-galaxian', ...args], { cwd: home, encoding: 'utf8' });
}

test('a clone without its tools or its build says what to do', () => {
  const npm = (command) => spawnSync('npm', [command], { cwd: source, encoding: 'utf8' });
  expect(npm('pack')).toMatchObject({ status: 2, stderr: expect.stringContaining('run "npm ci') });
  expect(npm('start')).toMatchObject({ status: 2, stderr: expect.stringContaining('npm run build') });
});

test.each([tarball, repository])(
  'installed from a %p, it plays, checks and compiles',
  (origin) => {
    const home = project(origin.name, origin());
    const npx = (...args) => sh(home, 'npx', '--no-install', 'zeos-galaxian', ...args);

    expect(JSON.parse(npx('--headless', '--seconds', '3', '--report', '-')).screen[0]).toMatch(
      /SCORE 0.*HIGH \d+.* FPS/,
    );
    expect(npx('check')).toContain('10/10');
    expect(npx('run', 'mine.ts', '--headless')).toBe('mine');
    const script =
      "import { boot, compile } from 'zeos-galaxian'; const it = boot(compile('mine.ts')); it.run(1); console.log(it.output)";
    expect(sh(home, process.execPath, '--input-type=module', '-e', script)).toBe('mine\n');
  },
  600_000,
);

test.each(['20.11.1', 'latest'])(
  'on Node %s, it plays the same game and compiles',
  (version) => {
    const there = onNode(version);
    const game = ['--headless', '--seconds', '3', '--keys', '0.1:+space', '--report', '-'];
    expect(there(...game)).toMatchObject({ status: 0, stdout: run(...game).stdout, stderr: '' });
    expect(there('run', 'mine.ts', '--headless')).toMatchObject({ status: 0, stdout: 'mine', stderr: '' });
  },
  600_000,
);

test('Node 18 is told in one line that it is too old', () => {
  const stderr = expect.stringMatching(/^error: .* needs Node 20 or later, and this is v18\.[\d.]+\n$/);
  expect(onNode('18')('--version')).toMatchObject({ status: 2, stdout: '', stderr });
}, 600_000);

test('a program written against 0.1.0 still passes the type check', () => {
  const program = join(__dirname, '../releases/0.1.0/uses-library.mjs');
  const options =
    '--ignoreConfig --noEmit --allowJs --checkJs --strict --skipLibCheck --module node16 --types node';
  expect(
    spawnSync('npx', ['tsc', ...options.split(' '), program], { cwd: ROOT, encoding: 'utf8' }),
  ).toMatchObject({ status: 0, stdout: '' });
});

test('npm run dev runs from source', () => {
  expect(sh(ROOT, 'npm', 'run', '--silent', 'dev', '--', 'run', 'hello', '--headless')).toContain(
    'Hello from ZeOS',
  );
});

test('npx in a built clone does not build again, though npm 10 runs its prepare script', () => {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const env = { ...process.env, npm_command: 'exec' };
  expect(execSync(scripts.prepare, { cwd: ROOT, env, encoding: 'utf8' })).toBe('');
});
