/* Building for a kernel other than ours. */
import { OUR_PLATFORM } from '../../lib/abi/platform';
import { compile } from '../../lib/compiler';
import { parseElf } from '../../lib/elf/elf-file';
import { bootKernel } from '../../lib/kernel/boot';
import { Register } from '../../lib/machine/cpu/registers';

const LIBC = "import * as c from 'zeos-galaxian/libc';";
const DATA_FIRST = {
  code: { start: 0x414000, pages: 8, entry: 0x414000 },
  data: { start: 0x400000, pages: 20 },
};

const without = (...names) => ({
  calls: Object.fromEntries(Object.entries(OUR_PLATFORM.calls).filter(([name]) => !names.includes(name))),
});

function build(body, changes, top = '') {
  const source = `${LIBC} ${top} export function main(): void { ${body} }`;
  return compile('program.ts', { source, platform: { ...OUR_PLATFORM, ...changes } });
}

function run(elf, options = {}) {
  const kernel = bootKernel(elf, options);
  let output = '';
  kernel.journal.onText = (text) => void (output += text);
  kernel.runUntil(0.01);
  return { output, ended: kernel.ended, deaths: kernel.journal.deaths };
}

test.each([
  ['int 0x80', 'ebx ecx edx', {}],
  ['int 0x80', 'edx ecx ebx', DATA_FIRST],
  ['sysenter', 'ebx ecx edx', DATA_FIRST],
  ['sysenter', 'edx ecx ebx', {}],
])('calls by %s with %s keep the locals, and reach their own numbers', (entry, order, layout) => {
  const registers = order.split(' ');
  const names = ['write', 'exit', 'fork', 'yield'];
  const calls = Object.fromEntries(names.map((name, number) => [name, { number, registers, entry }]));
  const body = `let sum = 0; const child = c.fork(); if (child > 0) c.sched_yield();
    for (let i = 1; i < 4; i++) for (let j = 0; j < i; j++) sum += j * c.write(1, 'abc', i);
    c.print(\`=\${sum} \`);`;
  const options = { callNames: names, argumentRegisters: registers.map((name) => Register[name]) };
  expect(run(build(body, { calls, ...layout }), options)).toEqual({
    output: 'aabababcabcabc=11 '.repeat(2),
    ended: true,
    deaths: [],
  });
});

test('each segment starts at its page, and the code at the entry address', () => {
  const elf = build("c.print('hi');", { ...DATA_FIRST, code: { ...DATA_FIRST.code, entry: 0x414010 } });
  expect(parseElf(elf)).toMatchObject({
    entry: 0x414010,
    segments: [
      { address: 0x400000, writable: true },
      { address: 0x414000, executable: true },
    ],
  });
  expect(run(elf).output).toBe('hi');
});

describe('a call that the kernel lacks', () => {
  test('is named, with every other that is reached', () => {
    expect(() => build('c.wait_frame(); c.sched_yield();', without('wait_frame', 'yield', 'fork'))).toThrow(
      /^program\.ts needs the system calls wait_frame, yield, which this kernel lacks$/,
    );
  });

  test('may be used wherever hasCall rules that out', () => {
    const top = `const CAN = c.hasCall('yield');
      function early(): void { if (!CAN) return; for (let i = 0; i < 2; i++) if (i > 0) c.sched_yield(); }`;
    const body = `early(); if (CAN && c.getpid() > 0) c.sched_yield(); while (CAN) c.sched_yield();
      c.print(\`\${CAN ? c.sched_yield() : 7} \${c.hasCall('write')}\`);`;
    expect(run(build(body, without('yield'), top)).output).toBe('7 true');
  });

  test('may be exit, and then the program spins at its end', () => {
    expect(run(build("c.print('done');", without('exit')))).toEqual({
      output: 'done',
      ended: false,
      deaths: [],
    });
  });
});

describe('a program that is large for its pages', () => {
  const ONE_PAGE = { code: { ...OUR_PLATFORM.code, pages: 1 } };

  test('has its read-only data among the variables', () => {
    const elf = build(`c.print('${'x'.repeat(5000)}');`, ONE_PAGE);
    expect(parseElf(elf).segments[0].size).toBeLessThan(4096);
    expect(run(elf).output).toHaveLength(5000);
  });

  test.each([
    ['c.getpid();'.repeat(900), '', /^program\.ts needs 4,\d+ bytes for code, .* room for 4,096 \(1 page\)$/],
    [
      'big[0]++;',
      'const big = new Int32Array(20_400);',
      /needs 82,\d+ bytes for data and stack, .* 81,920 \(20 pages\)$/,
    ],
  ])('is refused with the sizes, case %#', (body, top, message) => {
    expect(() => build(body, ONE_PAGE, top)).toThrow(message);
  });
});

test("the tick rate is the kernel's, and the cycle count moves on", () => {
  const body =
    'const start = c.rdtsc(); c.print(`${c.TICKS_PER_TEN_SECONDS} ${((c.rdtsc() - start) | 0) > 0}`);';
  expect(run(build(body, { ticksPerTenSeconds: 1000 })).output).toBe('1000 true');
});
