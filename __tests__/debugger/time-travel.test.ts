import { bootKernel } from '../../lib/kernel/boot';
import { compileSource } from '../support/programs';
import { BUSY_PROGRAM, SHARED_WORD } from './support/busy-program';
import { SMALL } from './support/driving';
import { expectAnyMomentAgain, expectStepsChangeNothing } from './support/time-travel';

const elf = compileSource(BUSY_PROGRAM);
/** A quantum is 5,000 instructions. */
const boot = () => bootKernel(elf, { ...SMALL, mips: 1, hz: 2000 });

test('any moment of a run can be reached again', () => {
  const told = [1, 2].map((seed) => expectAnyMomentAgain(boot(), seed, 200_000)).join();
  for (const event of ['switch', 'cow', 'key', 'kill', 'exit']) expect(told).toContain(`"event":"${event}"`);
});

test('stepping about changes nothing, and tells nothing twice', () => {
  const points = { breakAt: 'obey', watched: SHARED_WORD };
  const reasons = [1, 2].flatMap((seed) => [...expectStepsChangeNothing(boot, seed, 0.1, points)]);
  expect(reasons).toEqual(expect.arrayContaining(['step', 'event', 'watchpoint']));
});
