/* The subset's one rule: what compiles means what it means under Node. */
import { EVALUATION_ORDER, LOGIC, NUMBERS } from './cases/expressions';
import { ATOMICS, CALLBACKS, LIBRARY_PRELUDE, RESIZING, ROUNDING, TEXTS, UNDEFINED } from './cases/library';
import { PRELUDE } from './cases/prelude';
import { ARRAYS, OBJECTS, STATEMENTS, STRINGS } from './cases/statements';
import { MODULES } from './cases/modules';
import { IMPORTS, outputOnMachine, outputUnderNode } from './support/both-ways';

/** Runs all the cases as one program, once each way, with the output of each apart. */
function linesBothWays(cases: string[], prelude: string) {
  const functions = cases.map((body, number) => `function case${number}(): void { ${body} }\n`);
  const calls = cases.map((_, number) => `case${number}(); print('¶');`);
  const files = {
    'main.ts': `${IMPORTS}${prelude}${functions.join('')}export function main(): void { ${calls.join('')} }`,
  };
  return { machine: outputOnMachine(files).split('¶'), node: outputUnderNode(files).split('¶') };
}

function eachCase(cases: string[], prelude = PRELUDE) {
  let lines;
  beforeAll(() => void (lines = linesBothWays(cases, prelude)));
  test.each(cases.map((body, number) => [body, number]))('%s', (_, number) => {
    expect(lines.node[number]).not.toBe('');
    expect(lines.machine[number]).toBe(lines.node[number]);
  });
}

describe('one-line programs', () => {
  const groups = [NUMBERS, EVALUATION_ORDER, LOGIC, STATEMENTS, OBJECTS, ARRAYS, STRINGS];
  eachCase(groups.flatMap((group) => group.trim().split('\n')));
});

describe("one-line programs that use JavaScript's library", () => {
  const groups = [RESIZING, UNDEFINED, CALLBACKS, ROUNDING, ATOMICS, TEXTS];
  eachCase(
    groups.flatMap((group) => group.trim().split('\n')),
    PRELUDE + LIBRARY_PRELUDE,
  );
});

describe('each operator on edge values', () => {
  const EDGES = [0, 1, -1, 2, -3, 31, 32, 127, 128, -129, 2147483647, -2147483648];
  const forms = ['+', '-', '&', '|', '^', '<<', '>>', '>>>', '/', '%', '<', '<=', '>', '>=', '===', '!=='];
  // Each pair comes as two variables, as a variable and an immediate, and the other way round.
  const cases = forms.flatMap((operator) => {
    const show = (a, b) =>
      /^([<>]=?|.==)$/.test(operator) ? `is(${a} ${operator} ${b});` : `out((${a} ${operator} ${b}) | 0);`;
    const rights = '/%'.includes(operator) ? EDGES.slice(1) : EDGES;
    return [
      `for (const a of [${EDGES}]) for (const b of [${rights}]) ${show('a', 'b')}`,
      `for (const a of [${EDGES}]) { ${rights.map((b) => show('a', `(${b})`)).join(' ')} }`,
      `for (const b of [${rights}]) { ${EDGES.map((a) => show(`(${a})`, 'b')).join(' ')} }`,
      EDGES.map((a, i) => show(`(${a} + 0)`, `(${rights[(i * 7) % rights.length]} + 0)`)).join(' '),
    ];
  });
  eachCase(cases);
});

test.each(Object.entries(MODULES))('modules: %s', (_, sources) => {
  const files = Object.fromEntries(Object.entries(sources).map(([name, text]) => [name, IMPORTS + text]));
  expect(outputOnMachine(files)).toBe(outputUnderNode(files));
});
