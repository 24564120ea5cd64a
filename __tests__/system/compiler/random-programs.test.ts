import { IMPORTS, outputOnMachine, outputUnderNode } from '../../compiler/support/both-ways';
import { randomProgram } from '../../compiler/support/random-program';
import { rounds } from '../../support/rounds';

const seeds = Array.from({ length: rounds(8) }, (_, seed) => seed + 1);

test.each(seeds)('the random program of seed %i', (seed) => {
  const files = { 'main.ts': IMPORTS + randomProgram(seed, 15, { usesLibrary: seed % 2 === 0 }) };
  expect(outputOnMachine(files)).toBe(outputUnderNode(files));
});
