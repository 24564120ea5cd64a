import { STEPS_ONLY } from '../support/bare-machine';
import { pcForRules, recordedRules, runToEnd, stateOf } from '../support/bare-pc';
import { Random } from '../support/random';

const { lines, code } = recordedRules();
const shutDown = jest.fn();
const cold = pcForRules(code, { shutDown }, STEPS_ONLY);
beforeAll(() => runToEnd(cold.pc));

test('the rules of ring 0 give what they did under QEMU', () => {
  expect(cold.lines()).toEqual(lines);
});

test('a triple fault is told with its chain', () => {
  const pageFault = { vector: 14, address: 0xfffffffc, access: 'write' };
  const chain = [{ kind: 'int', vector: 0x30 }, pageFault, pageFault, { vector: 8 }, pageFault];
  expect(shutDown.mock.calls).toMatchObject([[chain]]);
});

test('a run is the same when it is hot, cut into slices, watched, and saved and restored', () => {
  const hot = pcForRules(code, {}, { hotRuns: 20, warmUpJumps: 0 });
  const { machine, pc, cpu } = hot;
  const random = new Random(1);
  cpu.stops.onHit = () => false;
  cpu.stops.setWatchpoints([{ address: 0x116ff0, length: 16, access: 'any' }]);
  while (!pc.dead) {
    pc.run(machine.clock.now + 1 + random.below(3000));
    machine.restoreCore(machine.saveCore());
  }
  expect(stateOf(hot)).toEqual(stateOf(cold));
});
