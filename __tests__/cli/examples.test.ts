/* The built command, on the programs that come with it. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder } from '../support/cli';

const { run } = scratchFolder();

test('--version is the version of the package, and --help lists every example', () => {
  expect(run('--version').stdout.trim()).toBe(
    JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version,
  );
  const { stdout } = run('--help');
  for (const file of readdirSync(join(ROOT, 'games/examples')))
    expect(stdout).toContain(`\n  ${file.replace('.ts', '')} `);
});

test.each([
  ['hello', [], 'I am process 1.\n', 0],
  ['colours', [], ' 14  15 \n', 0],
  ['keys', ['--keys', '1:A 1:left 2:q'], 'code 65 "A" after 60 empty reads', 0],
  ['fork', [], 'the child wrote, and sees: 2\nthe parent still sees: 1\n', 0],
  ['shm', [], 'the child sends 25\nthe parent gets 25\n', 0],
  ['crash', [], 'detached...\nThe parent lives on.\n', 3],
])('the example %s runs by name', (name, args, output, status) => {
  const result = run('run', name, '--headless', ...args);
  expect(result).toMatchObject({ status, stdout: expect.stringContaining(output) });
  expect(result.stderr).toMatch(
    status === 0 ? /^$/ : /^error: PID 1001 killed: .* in useAfterDetach .*shmdt\)\n {2}at useAfterDetach /,
  );
});
