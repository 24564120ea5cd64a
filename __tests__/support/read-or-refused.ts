import fc from 'fast-check';
import { UsageError } from '../../lib/abi/usage-error';

/** Feeds `read` random texts made mostly of `words`. Some must be read, and the others refused in one line. */
export function expectReadOrRefused(read, words) {
  const outcomes = new Set();
  const piece = fc.oneof(
    { weight: 8, arbitrary: fc.constantFrom(...words) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
  );
  const property = fc.property(fc.array(piece, { maxLength: 25 }), (pieces) => {
    try {
      read(pieces.join(''));
      outcomes.add('read');
    } catch (error) {
      if (!(error instanceof UsageError) || error.message.includes('\n')) throw error;
      outcomes.add('refused');
    }
  });
  fc.assert(property, { seed: 80, numRuns: 1500 });
  expect(outcomes.size).toBe(2);
}
