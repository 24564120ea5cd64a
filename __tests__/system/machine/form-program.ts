/* Makes programs of the instruction forms, and reads what they print. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Register } from '../../../lib/machine/cpu/registers';
import { CODE, DATA } from '../../machine/support/bare-machine';
import { AREA, AREA_SIZE, type Case, CASES, quickShare } from '../../machine/support/cases';
import type { Form } from '../../machine/support/form';
import { definedFlags, FORMS, type Outcome } from '../../machine/support/outcomes';
import { X87_MACROS } from '../../machine/support/x87-forms';
import { buildElf } from './toolchain';

const OUTCOME_WORDS = 10;
/** `boot` keeps only so much output. */
const FORMS_IN_A_PROGRAM = 150;

const SWITCHING = `
  .globl forms, outcome, run_case, way_back, way_back_end
  .section .fixed, "awx"
    .skip ${CODE - DATA + 0x1000}
  outcome:   .skip ${4 * OUTCOME_WORDS}
  saved_esp: .long 0

  .text
  run_case:  pusha; mov %esp, saved_esp; mov 36(%esp), %esp; popa; popf; pop %esp; jmp ${CODE}
  way_back:  ${[0, 1, 2, 3, 4, 5, 6, 7].map((i) => `mov %${Register[i]}, outcome + ${4 * i}`).join('; ')}
             mov saved_esp, %esp; pushf; pop outcome + 32; cld; popa; ret
  way_back_end:`;

function caseData({ registers, eflags, area }: Case) {
  return `.long ${registers.toReversed()}, ${eflags}, ${registers[Register.esp]}; .byte ${[...area]}`;
}

function buildProgram(forms: Form[], forking: boolean) {
  const choose = (cases: Case[]) => (forking ? quickShare(cases) : cases);
  const assembly = [
    X87_MACROS,
    SWITCHING,
    ...forms.map((form, i) => `start${i}: 0: ${form.assembly}\nend${i}:`),
    ...Object.entries(CASES).flatMap(([name, cases]) => [`${name}:`, ...choose(cases).map(caseData)]),
    'forms:',
    ...forms.map(({ operands }, i) => `.long start${i}, end${i}, ${operands}`),
    '.long 0\n',
  ];
  const constants = { AREA, AREA_SIZE, CODE, CASE_COUNT: choose(CASES.integers).length, FORKING: +forking };
  const options = Object.entries(constants).map(([name, value]) => `-D${name}=${value}`);
  const driver = readFileSync(join(__dirname, 'form-driver.c'), 'utf8');
  return buildElf(`gcc -O2 ${options.join(' ')}`, { 'driver.c': driver, 'forms.s': assembly.join('\n') });
}

function readResults(forms: Form[], output: string): { hex: string; outcomes: Outcome[] }[] {
  const lines = output.split('\n');
  return forms.map((form, i) => {
    const [hex, printed] = lines[i].split(' ');
    const bytes = Buffer.from(printed, 'hex');
    const outcomes = [];
    for (let offset = 0; offset < bytes.length;) {
      const outcome = [];
      for (; outcome.length < OUTCOME_WORDS; offset += 4) outcome.push(bytes.readInt32LE(offset));
      outcomes.push(outcome.with(8, definedFlags(form, outcome[8])));
    }
    return { hex, outcomes };
  });
}

/** The bytes and outcomes of every form, when `run` runs the programs. With `forking`, the quick share only. */
export function runForms(run: (elf: Buffer) => string, { forking = false } = {}) {
  const results = [];
  for (let first = 0; first < FORMS.length; first += FORMS_IN_A_PROGRAM) {
    const forms = FORMS.slice(first, first + FORMS_IN_A_PROGRAM);
    results.push(...readResults(forms, run(buildProgram(forms, forking))));
  }
  return results;
}
