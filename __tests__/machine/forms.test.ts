import { BareMachine, DATA, EVERY_WAY, READ_ONLY, READ_WRITE, STEPS_ONLY } from './support/bare-machine';
import { AREA, AREA_SIZE, CASES, quickShare } from './support/cases';
import { digestOf, recordedForms, runCases } from './support/outcomes';

const FORMS = recordedForms();

/** The forms that do something else than they did under QEMU. The system tests tell in which case. */
function differing(forms, machine: BareMachine, run?) {
  return forms
    .filter(
      (form) => digestOf(runCases(machine, form, quickShare(CASES[form.operands]), run)) !== form.digest,
    )
    .map(({ assembly }) => assembly);
}

test.each(EVERY_WAY)('instruction forms do what they did under QEMU %s', (_, tuning) => {
  // Making regions is slow, so they get a sample.
  const forms = tuning === STEPS_ONLY ? FORMS : FORMS.filter((_, i) => i % 6 === 0);
  expect(differing(forms, new BareMachine('', tuning))).toEqual([]);
});

test('a store that faults changes nothing, and gives the same result when it runs again', () => {
  const machine = new BareMachine('', STEPS_ONLY);
  const { cpu } = machine;
  const observe = () => {
    const { registers, eip, eflags, fpu } = cpu.save();
    return [
      registers,
      eip,
      eflags,
      cpu.instructions,
      fpu.statusWord,
      fpu.values,
      machine.read(AREA, AREA_SIZE).toString('latin1'),
    ].join();
  };
  let faults = 0;

  const runWithFaults = () => {
    for (const page of [DATA, DATA + 0x1000]) machine.protect(page, READ_ONLY);
    for (;;) {
      const before = observe();
      const trap = cpu.run(1);
      if (trap === undefined) continue;
      if (trap.kind !== 'pageFault' || trap.access !== 'write' || observe() !== before) return trap;
      machine.protect(trap.address, READ_WRITE);
      faults++;
    }
  };

  const withMemory = FORMS.filter(({ assembly }) => /\(%e[sd]i\)|push|call|enter|movs|stos/.test(assembly));
  const sample = withMemory.filter((_, i) => i % 3 === 0);
  expect(differing(sample, machine, runWithFaults)).toEqual([]);
  expect(faults).toBeGreaterThan(5000);
});
