import { buildKernel, floppyOf, removeKernels, type KernelOptions } from './build';
import { underQemu } from './qemu';

const RIGHT = 'Test kernel\npid 1\nanother shared page holds 0\nthe child has 2\nthe parent has 1\nready\n';

afterAll(removeKernels);

describe('the test kernel under QEMU', () => {
  test.each<KernelOptions>([
    {},
    {
      layout: 'data first',
      registers: 'edx ecx ebx',
      entry: 'int 0x80',
      forkPassesShared: false,
      without: ['get_stats'],
    },
    { project: 2026, layout: 'data first', userStart: 0x400000, gcc: ['-O2'] },
  ])('runs its program, built with %j', (options) =>
    underQemu(floppyOf(buildKernel(options)), async (qemu) => {
      await qemu.outputUntil(/ready\n/);
      qemu.command('sendkey z');
      expect(await qemu.outputUntil(/z$/)).toBe(`${RIGHT}z`);
      expect((await qemu.videoMemory()).readUInt16LE(2 * (12 * 80 + 10))).toBe(0x1e00 + 'r'.charCodeAt(0));
    }),
  );

  test.each([
    ['null-in-kernel', /^Test kernel\npid 1\n\nException 0000000e at 0001\w+\n$/],
    ['child-without-kernel', /holds 0\n$/],
    ['shmdt-without-flush', /holds 7\n/],
    ['kernel-writes-through-cow', /the parent has 2\n/],
  ] as const)('shows the fault %s', (fault, symptom) =>
    underQemu(floppyOf(buildKernel({ faults: [fault] })), async (qemu) => {
      expect(await qemu.outputUntil(/ready\n|Exception.*\n/)).toMatch(symptom);
    }),
  );
});
