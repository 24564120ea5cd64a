import { readKernelFolder } from '../../../lib/cli/inputs/kernel-folder';
import { BootedKernel } from '../../../lib/course/boot/booted-kernel';
import { bootKernel } from '../../../lib/kernel/boot';
import { BUSY_PROGRAM, SHARED_WORD } from '../../debugger/support/busy-program';
import { SMALL } from '../../debugger/support/driving';
import { expectAnyMomentAgain, expectStepsChangeNothing } from '../../debugger/support/time-travel';
import { compileSource } from '../../support/programs';
import { buildKernel, removeKernels } from '../test-kernel/build';

afterAll(removeKernels);

const seeds = (count) => Array.from({ length: count }, (_, i) => 10 + i);

describe('on our kernel', () => {
  const elf = compileSource(BUSY_PROGRAM);
  const boot = (seed) => () =>
    bootKernel(elf, { ...SMALL, mips: 1, hz: 2000, read: seed % 3 === 0 ? 'blocking' : 'nonblocking' });

  test.each(seeds(12))('seed %i', (seed) => {
    expectAnyMomentAgain(boot(seed)(), seed, 400_000);
    expectStepsChangeNothing(boot(seed), seed, 0.2, { breakAt: 'obey', watched: SHARED_WORD });
  });
});

describe('on a kernel in C', () => {
  const user = `#include "libc.h"
    int own[2000];
    void obey(char key) {
      print_number(key);
      if (fork() != 0) return;
      own[key] = 1;
      exit();
    }
    int main(void) {
      int child = fork();
      volatile unsigned *shared = shmat(0, (void *)${SHARED_WORD});
      for (char key;;) {
        for (int i = 0; i < 2000; i++) own[shared[1]++ % 2000] += i;
        shared[0] += gettime();
        if (child && read(&key, 1) == 1) obey(key);
      }
    }`;
  const files = readKernelFolder(buildKernel({ user, quantum: 1 }));
  const boot = () => new BootedKernel(files);

  test.each(seeds(4))('seed %i', (seed) => {
    const told = expectAnyMomentAgain(boot(), seed, 4_000_000);
    for (const event of ['switch', 'cow', 'interrupt', 'exit']) expect(told).toContain(`"event":"${event}"`);
    expectStepsChangeNothing(boot, seed, 0.6, { breakAt: 'clock_routine', watched: SHARED_WORD });
  });
});
