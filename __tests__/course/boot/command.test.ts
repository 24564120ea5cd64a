import { mkdirSync, readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { readKernelFolder } from '../../../lib/cli/inputs/kernel-folder';
import { scratchFolder } from '../../support/cli';
import { fetchWord, IRET, out, SPIN, tinyFiles } from './tiny-kernel';

const scratch = scratchFolder();
const read = (path) => readKernelFolder(join(scratch.path, path));

function putKernel(folder, changes = {}) {
  const { image, system, user } = tinyFiles(changes);
  for (const [name, bytes] of Object.entries({ 'zeos.bin': image, system, user }))
    scratch.put(`${folder}/${name}`, bytes);
  return folder;
}

describe("a student's folder", () => {
  test('is read by its name or by its image', () => {
    expect(read(putKernel('right'))).toEqual(read('right/zeos.bin'));
    expect(read('right')).toMatchObject({
      user: expect.anything(),
      system: expect.anything(),
      notes: [],
      warnings: [],
    });
  });

  test('gives no names from files that are missing, damaged or from another build', () => {
    scratch.put('alone/zeos.bin', tinyFiles().image);
    expect(read('alone').notes).toEqual([
      expect.stringMatching(/no `system`/),
      expect.stringMatching(/no `user`/),
    ]);
    scratch.put(`${putKernel('mixed')}/system`, 'secret');
    scratch.put('mixed/user', tinyFiles({ user: [0x90, SPIN] }).user);
    const { system, user, warnings } = read('mixed');
    expect([system, user]).toEqual([undefined, undefined]);
    expect(warnings).toEqual([
      expect.stringMatching(/system cannot be read/),
      expect.stringMatching(/not made from .*user/),
    ]);
  });

  test('warns of a source that is newer than the image, and of no other file', () => {
    const touch = (name) => utimesSync(join(scratch.path, scratch.put(`stale/${name}`, '')), 4e9, 4e9);
    putKernel('stale');
    touch('notes.txt');
    expect(read('stale').warnings).toEqual([]);
    touch('include/sched.h');
    expect(read('stale').warnings).toEqual([
      expect.stringMatching(/sched\.h is newer than .*zeos\.bin; run make/),
    ]);
  });

  test('warns of a main that is not where the boot sector jumps, as without -O2', () => {
    const system = Buffer.from(tinyFiles().system);
    system.writeUInt32LE(0x10001, 24);
    scratch.put(`${putKernel('unaligned')}/system`, system);
    expect(read('unaligned').warnings).toEqual([expect.stringMatching(/main is at 0x10001.*system\.lds/)]);
  });

  test('without an image says where to look', () => {
    scratch.put('repo/draft/bootsect.S', '');
    expect(() => read('repo')).toThrow(/run make in .*repo.draft/);
    expect(() => read('repo/draft')).toThrow(/run make there/);
    putKernel('repo/labs/project');
    expect(() => read('repo')).toThrow(/there is a build in .*repo.labs.project$/);
    mkdirSync(join(scratch.path, 'empty'));
    expect(() => read('empty')).toThrow(/has no zeos.bin; pass/);
  });
});

describe('boot', () => {
  const boot = (path, ...more) => scratch.run('boot', path, '--headless', '--seconds', '0.4', ...more);

  test('prints port 0xE9, gives status 3 for a crash, and writes nothing in the folder', () => {
    const folder = putKernel('crash', { user: fetchWord(0), page_fault_handler: [out(0xe9, 0x21), SPIN] });
    expect(boot(folder)).toEqual({
      status: 3,
      stdout: '!',
      stderr: expect.stringMatching(/^error: page fault.*\n {2}at play/),
    });
    expect(readdirSync(join(scratch.path, folder)).sort()).toEqual(['system', 'user', 'zeos.bin']);
  });

  test('leaves status 0 after a warning', () => {
    const result = boot(putKernel('warning', { clock_handler: IRET }));
    expect(result).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: the clock interrupt/),
    });
  });

  test('refuses a cut-off image in one line', () => {
    const path = scratch.put('cut.bin', tinyFiles().image.subarray(0, 9000));
    expect(boot(path)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: cut.bin is cut off.*\n$/),
    });
  });
});
