/* What goes wrong is refused when compiling, or kills the process with its cause and its function's name. */
import { compile } from '../../lib/compiler';
import { CompileError } from '../../lib/compiler/compile-error';
import { compileSource, runSource } from '../support/programs';
import { REFUSALS } from './cases/refusals';
import { compileFiles, runElf } from './support/both-ways';

const IMPORTS = "import { bytesAt, fork, objectAt, print, printNumber } from 'zeos-galaxian/libc';\n";

function program(text) {
  const [module, body] = text.startsWith('::') ? [text.slice(2), ''] : ['', text];
  return `${IMPORTS}${module}\nexport function main(): void { ${body} }`;
}

function refusalOf(source) {
  try {
    compileSource(source);
  } catch (error) {
    if (error instanceof CompileError) return error.message;
    throw error;
  }
  return 'it compiled';
}

describe('refusals', () => {
  test.each(REFUSALS.map(([text, message]) => [text.slice(0, 100), text, message]))(
    '%s',
    (_, text, message) => {
      const before = program(text).split('^')[0].split('\n');
      const refusal = refusalOf(program(text).replace('^', ''));
      expect(refusal).toContain(message);
      expect(refusal).toMatch(
        new RegExp(`^program.ts:${before.length}:${before[before.length - 1].length + 1}: .*$`),
      );
    },
  );

  test.each([
    ['function main() {}', 'program.ts:1:10: nothing calls main; export it'],
    ['export const main = 1;', 'main must be a function'],
    ['export function main(argc: number) {}', 'program.ts:1:22: main gets no arguments'],
    [
      `export function main() { ${'('.repeat(20_000)}1${')'.repeat(20_000)}; }`,
      'program.ts: the program is nested too deeply',
    ],
  ])('a whole file, case %#', (source, message) => expect(refusalOf(source)).toContain(message));

  test('all come at once, in the order of the file, and none follows from another', () => {
    const source = `
      function late(): number { return ^Math.random() + ^0.5; }
      class Animal { legs = 4; }
      class Dog ^extends Animal { constructor() { super(); this.legs++; ^3.5; } }
      function first<^T>(all: T[]): T { const one: T = all[0]; return one; }
      const ^ages = new Map<string, number>(), ratio = ^1.5;
      const ^wrong: string = 1, unknown = ^missing + 1;
      export function main(): void {
        const animal: Animal = new Dog();
        ^var count = first([1]) + ages.size + late() + unknown;
        const twice = ^(n: number) => 2 * n;
        for (const age of ages.values()) console.log(age, twice(count), 1 ^/ ratio);
        ^try { count++; ^Infinity; } finally {}
        [1].forEach((n) => { const text = ^'n' + n; console.log(text.^trim()); });
      }`;
    const places = source
      .split('\n')
      .flatMap((line, row) =>
        [...line.matchAll(/\^/g)].map(({ index }, earlier) => `program.ts:${row + 1}:${index - earlier + 1}`),
      );
    const lines = refusalOf(source.replaceAll('^', '')).split('\n');
    expect(lines.map((line) => line.split(': ')[0])).toEqual(places);
  });

  test('no more than twenty are shown', () => {
    const lines = refusalOf('0.5;\n'.repeat(23)).split('\n');
    expect(lines.slice(19)).toEqual([expect.stringMatching(/^program.ts:20:1: /), 'and 3 more']);
  });

  test('a message cannot steer the terminal', () => {
    expect(refusalOf('import "./\\x1b[2J\\n";')).toContain("cannot find './?[2J '");
  });

  test('a missing file is named', () => {
    expect(() => compile('no such.ts')).toThrow(new CompileError('no such.ts: no such file'));
  });
});

describe('run-time checks', () => {
  const PRELUDE = `
    class Cell { value = 1; next: Cell | null = null; nothing(): void {} }
    class Bare { value!: number; }
    class Early { first = this.peek(); second = 1; peek(): number { return this.second; } }
    class Leaky { value: number; constructor() { spy(this); this.value = 1; } }
    function spy(leaky: Leaky): void { leaky.value++; }
    enum Kind { A }
    function n(value: number): number { return value; }
    function say(): number { print('said'); return 1; }
    function none(): Cell | null { return null; }
    function noNumber(): number | null { return null; }
    function uncovered(kind: Kind): number { switch (kind) { case Kind.A: return 1; } }
    function recurse(depth: number): number { return recurse(depth + 1) + 1; }
    let unset: number;
    function set(): void { unset = 1; }`;
  const CASES = [
    ['[1, 2][n(2)];', 'index 2 is out of range for length 2'],
    ['const a = new Uint8Array(3); a[n(-1)] = 0;', 'index -1 is out of range for length 3'],
    ['const a = new Int32Array(n(0)); a[0]++;', 'index 0 is out of range for length 0'],
    ["'abc'.charCodeAt(3);", 'index 3 is out of range for length 3'],
    ['const [a, b] = new Int32Array(1);', 'index 1 is out of range for length 1'],
    ['none()!.value;', 'null reference'],
    ['const cell = none()!; cell.nothing();', 'null reference'],
    ['new Cell().next!.value = say();', 'null reference', 'said'],
    ['noNumber()! + 1;', 'null reference'],
    ['new Int32Array(n(-1));', 'negative array length -1'],
    ['bytesAt(0, -2);', 'negative array length -2'],
    ['new Int32Array(n(0x40000001));', 'out of memory'],
    ['for (;;) new Cell();', 'out of memory'],
    ['const a = new Array<number>(2); a[0] = 0; a[1];', 'uninitialised'],
    ['for (const cell of new Array<Cell | null>(2).fill(null, 1));', 'uninitialised'],
    ['unset++;', 'uninitialised'],
    ['new Bare().value;', 'uninitialised'],
    ['new Early();', 'uninitialised', '', 'Early.peek'],
    ['new Leaky();', 'uninitialised', '', 'spy'],
    ['for (let i = 0; i < 2; i++) { let a!: number; if (i === 0) a = 1; a; }', 'uninitialised'],
    ['Math.trunc(1 / n(0));', 'divide error'],
    ['1 % 0;', 'divide error'],
    ['(n(1) >>> 0) % 0;', 'divide error'],
    ['uncovered(n(7));', 'uninitialised', '', 'uncovered'],
    ["throw new Error('no wày');", 'Error: no wày'],
    ['throw new RangeError(`${say()} of ${n(-20)}`);', 'RangeError: 1 of -20', 'said'],
    ['throw Error();', 'killed: Error at'],
    ['4 * 2 ** n(-2);', 'a negative exponent gives a fraction'],
    ['let a = 2; (a **= n(-1)) | 0;', 'a negative exponent gives a fraction'],
    ["const s = n(1) ? null : 's'; console.log(s! + 1);", 'null reference'],
    ["const s = n(1) ? null : 's'; console.log([s!].join());", 'null reference'],
    ['Math.floor(1 / n(0));', 'divide error'],
    ['Math.floor(Math.sqrt(n(-1)));', 'has no square root', '', 'floorSquareRoot'],
    ['const a = [1]; a.pop(); a.shift()!;', 'shift.. of an empty array'],
    ['const a = [1]; a.pop(); const x = a.pop(); x! + 1;', 'undefined is used as a value'],
    ['const cell: Cell | undefined = none()!;', 'null reference'],
    ['new Int32Array(0).reduce((a, b) => a + b);', 'reduce.. of an empty array'],
    ['const a = [1, 2]; a[1] += a.pop()!;', 'index 1 is out of range for length 1'],
    ['const a = [1, 2]; a.findIndex(() => !a.pop());', 'index 1 is out of range for length 1'],
    ['new Array<number>(2).push(1);', 'uninitialised'],
    ['[1].length = 2;', 'an array grows by push'],
    ['const a = [1]; for (;;) a.push(1);', 'out of memory', '', 'makeRoom'],
    ['Atomics.add(new Int32Array(1), 1, 1);', 'index 1 is out of range for length 1'],
    ['String.fromCharCode(n(219));', 'code page 437 has no such character'],
    ['print(String.fromCharCode(n(219)));', 'has no such character', '', 'appendCharacter'],
    ["print('a'.repeat(n(-1)));", 'negative count', '', 'repeat'],
    ["console.log(n(1) ? '%d' : '', 1);", 'takes no % format', '', 'forbidFormat'],
    ["({ a: 1 })[(n(1) ? 'b' : 'a') as 'a'];", 'no field of that name'],
    ['recurse(0);', 'stack overflow', '', 'recurse'],
  ];

  // Each case runs in a process of its own.
  let system;
  beforeAll(() => {
    const functions = CASES.map(([body], i) => `function case${i}(): void { ${body} }`);
    const forks = CASES.map((_, i) => `if (fork() === 0) { print('|'); return case${i}(); }`);
    const source = `${IMPORTS}${PRELUDE}${functions.join('\n')} export function main(): void { ${forks.join('\n')} }`;
    system = runSource(source, { tasks: CASES.length + 2 });
  });

  test.each(CASES.map((each, i) => [each[0], i]))('%s', (_, i) => {
    const [, cause, output = '', name = `case${i}`] = CASES[i];
    expect(system.deaths.find(({ pid }) => pid === 1001 + i).message).toMatch(
      new RegExp(`${cause}.* in ${name}\\b`),
    );
    expect(system.output.split('|')[i + 1]).toBe(output);
  });

  test.each([
    ['const LATE = 1;', 'LATE'],
    ['let late = 1;', 'late = 2'],
    ['class Late {}', 'new Late()'],
    ['class Late { static f() {} }', 'Late.f()'],
    ['enum Late { A }', 'Late.A'],
    ['const late = () => 1;', 'late()'],
  ])('using this before it has run: %s', (declaration, use) => {
    const { deaths } = runSource(program(`:: function early() { ${use}; } early(); ${declaration}`));
    expect(deaths[0].message).toMatch(/uninitialised.* in early/);
  });

  test('a module in a circle that reads too early is named', () => {
    const { deaths } = runElf(
      compileFiles({
        'main.ts': "import './other'; export const VALUE: number = 1; export function main() {}",
        'other.ts': "import { VALUE } from './main'; export const COPY = VALUE;",
      }),
    );
    expect(deaths[0].message).toMatch(/uninitialised.* in other\.ts/);
  });

  test('a module-level array that no machine could hold fails like any other', () => {
    expect(runSource(program(':: const huge = new Int32Array(50_000_000);')).deaths[0].message).toMatch(
      /out of memory/,
    );
  });

  test('stack and heap come close, and never touch', () => {
    // Each child takes a little more heap, so that the two meet at every offset within a frame.
    const { deaths, output } = runSource(
      `${IMPORTS}
      function descend(heap: Int32Array, a: number, b: number, allocates: boolean): number {
        const more = allocates ? new Int32Array(3).fill(7) : heap;
        const c = a + 1, d = b + 2, e = c + d, f = e + (a + (b + (c + (d + last(more)))));
        if (last(more) !== 7 || f !== 3 * e + 4) print('corrupt');
        return descend(more, c, d, allocates) + f;
      }
      function last(words: Int32Array): number { return words[words.length - 1]; }
      export function main(): void {
        for (let i = 0; i < 80; i++) if (fork() === 0) descend(new Int32Array(19000 + (i >> 1)).fill(7), 0, 0, i % 2 === 1);
      }`,
      { tasks: 100, frames: 4000 },
    );
    expect(output).toBe('');
    const causes = deaths.map(({ message }) => /stack overflow|out of memory/.exec(message)?.[0]);
    expect(causes).toHaveLength(80);
    expect(new Set(causes)).toEqual(new Set(['stack overflow', 'out of memory']));
  });

  test.each([
    ['push', 'shift', 10_000],
    ['unshift', 'pop', 10_000],
    ['push', 'shift', 1],
  ])('a queue of steady length takes no more heap: %s, %s, %i', (add, take, length) => {
    // Each run takes only the 12 bytes of its empty array. Numbers this large would need a box.
    const { output } = runSource(`${IMPORTS}import { addressOf } from './lib/libc/intrinsics';
      const queue: number[] = [];
      function run(): number {
        for (let i = 0; i < 10_000; i++) { queue.${add}(queue.${take}()!); queue.${add}(1 << 30); queue.${take}() ?? 0; }
        return addressOf(new Uint8Array(0));
      }
      while (queue.length < ${length}) queue.${add}(1 << 30);
      console.log(-run() + run());`);
    expect(output).toBe('12\n');
  });

  test('a new array is zero even where the stack has been', () => {
    const { output } = runSource(`${IMPORTS}
      function dirty(depth: number): number { return depth === 0 ? 0 : dirty(depth - 1) + 1; }
      export function main(): void { dirty(3000); let sum = 0; for (const word of new Int32Array(20000)) sum |= word; printNumber(sum); }`);
    expect(output).toBe('0');
  });
});
