/* Runs instruction forms on a bare machine, and sums up what they did. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { initialState } from '../../../lib/machine/cpu/cpu';
import { DF, STATUS_FLAGS } from '../../../lib/machine/cpu/flags';
import { type BareMachine, CODE } from './bare-machine';
import { AREA, AREA_SIZE, type Case } from './cases';
import type { Form } from './form';
import { INTEGER_FORMS } from './integer-forms';
import { X87_FORMS } from './x87-forms';

export const FORMS = [...INTEGER_FORMS, ...X87_FORMS];

/** The eight registers, the flags that the form defines, and a hash of the area. */
export type Outcome = number[];

const BREAKPOINT = 'cc';

/** A line for each form: the digest of the quick share of its outcomes under QEMU, its bytes, its text. */
export const RECORDING = join(__dirname, 'recorded-from-qemu.txt');

export function recordedForms() {
  const lines = readFileSync(RECORDING, 'utf8').trimEnd().split(/\r?\n/);
  return FORMS.map((form, i) => {
    const [digest, hex, assembly] = (lines[i] ?? '').split('\t');
    if (assembly !== form.assembly) throw new Error(`No recording of "${form.assembly}": see docs/cpu.md`);
    return { ...form, digest, hex };
  });
}

export function digestOf(outcomes: Outcome[]) {
  return createHash('sha1').update(outcomes.join()).digest('hex').slice(0, 8);
}

export function definedFlags(form: Form, eflags: number) {
  return eflags & (STATUS_FLAGS | DF) & ~form.undefinedFlags;
}

function prepare(machine: BareMachine, { registers, eflags, area }: Case) {
  machine.write(AREA, area);
  machine.cpu.restore({ ...initialState(CODE, 0), registers: Int32Array.from(registers), eflags });
}

function outcomeOn(machine: BareMachine, form: Form): Outcome {
  const area = machine.read(AREA, AREA_SIZE);
  let hash = 0;
  for (let i = 0; i < AREA_SIZE; i += 4) hash = (((hash << 5) | (hash >>> 27)) + area.readInt32LE(i)) | 0;
  return [...machine.cpu.registers, definedFlags(form, machine.cpu.eflags), hash];
}

/** `run` runs a case up to the breakpoint that follows the form. */
export function runCases(
  machine: BareMachine,
  form: Form & { hex: string },
  cases: Case[],
  run = () => machine.cpu.run(10_000),
): Outcome[] {
  machine.write(CODE, form.hex + BREAKPOINT);
  return cases.map((testCase) => {
    prepare(machine, testCase);
    const trap = run();
    if (trap?.kind !== 'interrupt') throw new Error(`${form.assembly} ended in ${JSON.stringify(trap)}`);
    return outcomeOn(machine, form);
  });
}
