import { readFileSync, writeFileSync } from 'node:fs';
import { BareMachine, EVERY_WAY } from '../../machine/support/bare-machine';
import { CASES, quickShare } from '../../machine/support/cases';
import { digestOf, FORMS, RECORDING, runCases } from '../../machine/support/outcomes';
import { runForms } from './form-program';
import { outputUnderQemu, runHere } from './toolchain';

let expected;

beforeAll(() => {
  expected = runForms(outputUnderQemu);
}, 180_000);

/** The first case in which each form differs from QEMU. */
function differences(outcomesOf, choose = (items) => items) {
  const hex = (words) => words?.map((word) => (word >>> 0).toString(16)).join(' ');
  return FORMS.flatMap((form, i) => {
    const [theirs, ours] = [choose(expected[i].outcomes), outcomesOf(form, i)];
    const cases = choose(CASES[form.operands]);
    const at = cases.findIndex((_, j) => theirs[j].some((word, k) => word !== ours[j]?.[k]));
    if (at < 0) return [];
    return `${form.assembly}: case ${at} (${hex(cases[at].registers)}) gave ${hex(ours[at])}, not ${hex(theirs[at])}`;
  });
}

test('each instruction form agrees with QEMU', () => {
  const results = runForms((elf) => runHere(elf).output);
  expect(differences((_, i) => results[i].outcomes)).toEqual([]);
}, 180_000);

test.each(EVERY_WAY.slice(1))(
  'each instruction form agrees with QEMU %s',
  (_, tuning) => {
    const machine = new BareMachine('', tuning);
    expect(
      differences((form, i) => runCases(machine, { ...form, ...expected[i] }, CASES[form.operands])),
    ).toEqual([]);
  },
  180_000,
);

test('each instruction form agrees with QEMU when its stores take COW faults', () => {
  let pagesCopied = 0;
  const run = (elf) => {
    const system = runHere(elf);
    pagesCopied += system.report().pagesCopied;
    return system.output;
  };
  const results = runForms(run, { forking: true });
  expect(differences((_, i) => results[i].outcomes, quickShare)).toEqual([]);
  expect(pagesCopied).toBeGreaterThan(FORMS.length * quickShare(CASES.integers).length);
}, 180_000);

test('the recording for the quick tests is what QEMU does', () => {
  const lines = FORMS.map(({ assembly }, i) => {
    const { hex, outcomes } = expected[i];
    return `${digestOf(quickShare(outcomes))}\t${hex}\t${assembly}\n`;
  });
  if (process.env.RECORD) writeFileSync(RECORDING, lines.join(''));
  expect(readFileSync(RECORDING, 'utf8')).toBe(lines.join(''));
});
