import { rounds } from '../../support/rounds';
import { HASHES_PRINTED, randomProgram } from './random-program';
import { buildElf, outputUnderQemu, runHere } from './toolchain';

const LEVELS = [
  '-O0',
  '-O2',
  '-Os',
  '-O3 -fPIC',
  '-O1 -march=i386 -fcf-protection=none',
  '-O2 -march=i586 -fcf-protection=none',
];
const COMPILERS = ['gcc -march=i686 -fcf-protection', 'clang -march=i686'];

const BUILDS = COMPILERS.flatMap((compiler) => LEVELS.map((level) => `${compiler} ${level}`));
const SEEDS_FOR_A_BUILD = rounds(2);

describe.each(BUILDS)('a random program built by %s', (build) => {
  const seeds = Array.from({ length: SEEDS_FOR_A_BUILD }, (_, i) => 1000 * BUILDS.indexOf(build) + i);

  test.each(seeds)('prints what it does under QEMU (seed %i)', (seed) => {
    const elf = buildElf(`${build} -fwrapv`, { 'program.c': randomProgram(seed) });
    const expected = outputUnderQemu(elf);
    expect(new Set(expected.trim().split('\n')).size).toBe(HASHES_PRINTED);
    expect(runHere(elf).output).toBe(expected);
  });
});
