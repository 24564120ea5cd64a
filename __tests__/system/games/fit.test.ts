/* The game as it is built for a student's kernel. Ours can run that too, since the numbers are left as they are. */
import { join } from 'node:path';
import { OUR_PLATFORM } from '../../../lib/abi/platform';
import { compile } from '../../../lib/compiler';
import { bootKernel } from '../../../lib/kernel/boot';
import { parseKeyScript, scheduleKeys } from '../../../lib/target/key-script';

const STATEMENT = 'exit fork getpid gettime read write gotoxy set_color shmat shmdt shmrm'.split(' ');

test("on the statement's calls alone, it plays in 8 pages of code and 20 of data", () => {
  const platform = {
    ...OUR_PLATFORM,
    calls: Object.fromEntries(STATEMENT.map((name) => [name, OUR_PLATFORM.calls[name]])),
    code: { start: 0x100000, pages: 8, entry: 0x100000 },
    data: { start: 0x108000, pages: 20 },
  };
  const elf = compile(join(__dirname, '../../../games/galaxian/main.ts'), { platform });
  // Theirs runs 4 MIPS, of which their kernel needs a part.
  const kernel = bootKernel(elf, { mips: 2.5 });
  scheduleKeys(kernel.machine, parseKeyScript('0.1:x 1:w'));
  kernel.runUntil(5);
  expect(kernel.machine.vga.text()[0]).toMatch(/SCORE [1-9].* 60 FPS/);
  expect(kernel.journal.deaths).toEqual([]);
  expect(kernel.program.layout).toMatchObject({ dataStart: 0x108000, dataEnd: 0x11c000 });
});
