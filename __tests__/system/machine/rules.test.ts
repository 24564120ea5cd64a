/* The rules of ring 0, here and under qemu-system-i386. RECORD=1 renews the recording that `npm test` replays. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { linesOf, pcForRules, recordedRules, RULES_FILE, runToEnd } from '../../machine/support/bare-pc';
import { inFolder } from './toolchain';

const QEMU = '-accel tcg -nic none -display none -no-reboot -debugcon stdio -kernel rules';

test('each rule of ring 0 gives what it does under QEMU', () => {
  const source = ['harness.s', 'cases.s']
    .map((name) => readFileSync(join(__dirname, 'rules', name)))
    .join('');
  const { code, lines } = inFolder({ 'rules.s': source }, (cwd) => {
    const run = (command, words) =>
      execFileSync(command, words.split(' '), { cwd, encoding: 'latin1', timeout: 60_000 });
    run('as', '--32 rules.s -o rules.o');
    run('ld', '-m elf_i386 -Ttext 0x100000 -e start --oformat binary rules.o -o rules');
    return { code: readFileSync(join(cwd, 'rules')), lines: linesOf(run('qemu-system-i386', QEMU)) };
  });
  // QEMU never sets the bit of an error code that says that the program did not ask for the delivery.
  const byIntel = lines.map((line) => line.replace(/^(a benign exception .* stack) 32/, '$1 33'));
  if (process.env.RECORD)
    writeFileSync(
      RULES_FILE,
      `${byIntel.join('\n')}\n\n${code.toString('base64').replace(/.{1,108}/g, '$&\n')}`,
    );

  const here = pcForRules(code);
  runToEnd(here.pc);
  expect(here.lines()).toEqual(byIntel);
  // The last case ends the run before it can print.
  expect(lines).toHaveLength(source.match(/^case /gm).length - 1);
  expect(recordedRules().lines).toEqual(byIntel);
});
