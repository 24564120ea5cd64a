/* What programs built by a student's Makefile do: sysenter, other numbers and registers, and ways to die. */
import fc from 'fast-check';
import { keystrokeNamed } from '../../lib/abi/key-names';
import { bootKernel } from '../../lib/kernel/boot';
import { Register } from '../../lib/machine/cpu/registers';
import { code, data, EXIT, INT_80, load, makeElf, word } from '../support/elf';
import { checkInvariants } from '../support/invariants';
import { rounds } from '../support/rounds';

const SPIN = [0xeb, 0xfe];
const STORE_TO_EBX = [0x89, 0x03];
const SYSENTER = [0x0f, 0x34];

/** push $back; push %ebp; mov %esp, %ebp; sysenter: the course's wrapper. */
const viaSysenter = (back) => [0x68, ...word(back), 0x55, 0x89, 0xe5, ...SYSENTER];

function run(bytes, options = {}, name = 'main') {
  const symbols = [{ name, address: 0x100000, size: bytes.length }];
  const kernel = bootKernel(makeElf([code(bytes), data(64, 0x108000, [...Buffer.from('hi')])], { symbols }), {
    mips: 0.1,
    ...options,
  });
  kernel.runUntil(1);
  return kernel;
}

const topLine = (kernel) => kernel.machine.vga.text()[0].trimEnd();

test('sysenter returns with ESP = ecx = ebp and EIP = edx = [ebp+4], in the child of a fork too', () => {
  const kernel = run([...load({ eax: 2 }), ...viaSysenter(0x100011), 0xf4, 0xf4, ...SPIN]);
  const { cpu } = kernel.machine;
  const states = [kernel.processes.find(1).context, cpu].map(
    ({ registers: [eax, ecx, edx, , esp], eip }) => ({ eax, ecx, edx, esp, eip }),
  );
  const back = { ecx: 0x11bfe8, esp: 0x11bfe8, edx: 0x100011, eip: 0x100011 };
  expect(states).toEqual([
    { ...back, eax: 1001 },
    { ...back, eax: 0 },
  ]);
});

test('sysenter takes its arguments before it overwrites ecx and edx', () => {
  const setUp = load({ eax: 4, ebx: 1, ecx: 0x108000, edx: 2 });
  expect(topLine(run([...setUp, ...viaSysenter(0x10001e), ...EXIT]))).toBe('hi');
});

describe("a student's conventions", () => {
  const callNames = ['sys_write', 'sys_exit', 'sys_ni_syscall', 'sys_sbrk', 'sys_gotoXY', ''];
  const call = (registers) => [...load(registers), ...INT_80];

  test('number the calls by name, from 0 too', () => {
    const kernel = run(
      [...call({ eax: 4, ebx: 1, ecx: 0 }), ...call({ eax: 0, ebx: 1, ecx: 0x108000, edx: 2 }), ...EXIT],
      { callNames },
    );
    expect([topLine(kernel), kernel.ended, kernel.journal.warnings]).toEqual([' hi', true, []]);
  });

  test('give ENOSYS and one warning for a call that we lack, and none for a gap', () => {
    const kernel = run([...[2, 5, 3, 3].flatMap((eax) => call({ eax })), ...SPIN], { callNames });
    expect(kernel.machine.cpu.registers[Register.eax]).toBe(-38);
    expect(kernel.journal.warnings).toEqual(['call 3 (sys_sbrk) is not in this kernel, and gives ENOSYS']);
  });

  test('may pass arguments in edx, ecx and ebx, and a hint says so', () => {
    const bytes = [...call({ eax: 0, edx: 1, ecx: 0x108000, ebx: 3 }), ...EXIT];
    const argumentRegisters = [Register.edx, Register.ecx, Register.ebx];
    expect(topLine(run(bytes, { callNames, argumentRegisters }))).toBe('hi');
    expect(run(bytes, { callNames, isStudents: true }).journal.warnings).toEqual([
      expect.stringContaining('--arg-registers edx,ecx,ebx'),
    ]);
  });
});

describe("signs of another term's project", () => {
  const call = (registers) => [...load(registers), ...INT_80];
  const escape = [0x66, 0xc7, 0x05, ...word(0x108000), 0x1b, 0x5b];
  const signs = [
    ['call 99 is not in this kernel', call({ eax: 99 })],
    ['a write to descriptor 10 failed', call({ eax: 4, ebx: 10, ecx: 0x108000, edx: 2 })],
    ['read was given a descriptor', call({ eax: 3, ebx: 0, ecx: 0x108000, edx: 1 })],
    ['the text has escape sequences', [...escape, ...call({ eax: 4, ebx: 1, ecx: 0x108000, edx: 2 })]],
  ];
  const warningsOf = (bytes) => run([...bytes, ...EXIT], { isStudents: true }).journal.warnings;

  test.each(signs)('%s, which is said once and points to boot', (sign, bytes) => {
    expect(warningsOf([...bytes, ...bytes])).toEqual([expect.stringMatching(`^${sign}.*zeos-galaxian boot`)]);
  });

  test('only the first of several points to boot', () => {
    expect(warningsOf(signs.flatMap(([, bytes]) => bytes)).map((it) => it.includes('boot'))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test('plain text and a NULL buffer are none', () => {
    expect(
      warningsOf([...call({ eax: 4, ebx: 1, ecx: 0x108000, edx: 2 }), ...call({ eax: 3, ebx: 0, ecx: 1 })]),
    ).toEqual([]);
  });
});

test('a blocking read goes on through sysenter when a key comes, and counts as one call', () => {
  const readThenWrite = [
    ...load({ eax: 3, ebx: 0x108000, ecx: 2 }),
    ...viaSysenter(0x100019),
    ...load({ eax: 4, ebx: 1, ecx: 0x108000, edx: 2 }),
    ...INT_80,
  ];
  const kernel = run([...readThenWrite, ...SPIN], { read: 'blocking' });
  expect([topLine(kernel), kernel.listProcesses()[0].state]).toEqual(['', 'blocked']);
  kernel.machine.keyboard.tap(keystrokeNamed('p'));
  kernel.runUntil(1.1);
  expect([topLine(kernel), kernel.listProcesses()[0].syscalls]).toEqual(['pi', { read: 1, write: 1 }]);
});

test('a tick that falls on a yield is a system tick, as on any other call', () => {
  const ticksOf = (eax) => {
    const process = run([...load({ eax }), ...INT_80, 0xeb, -9], { hz: 1013 }).processes.find(1);
    return [process.systemTicks, process.ticksIn('ready', 1013)];
  };
  expect(ticksOf(13)).toEqual(ticksOf(20));
  expect(ticksOf(13)[0]).toBeGreaterThan(200);
});

test('a data segment far from the first takes only its own page', () => {
  const bytes = [...load({ eax: 4, ebx: 1, ecx: 0x40000000, edx: 3 }), ...INT_80, ...EXIT];
  const kernel = bootKernel(makeElf([code(bytes), data(4), data(4, 0x40000000, [...Buffer.from('far')])]));
  expect(kernel.machine.cpu.registers[Register.esp]).toBe(0x11bff0);
  kernel.runUntil(1);
  expect(topLine(kernel)).toBe('far');
});

test('a long write comes whole, in pieces between which the host can stop the run', () => {
  const size = 20 << 20;
  const bytes = [...load({ eax: 4, ebx: 1, ecx: 0x108000, edx: size }), ...INT_80, ...SPIN];
  const kernel = bootKernel(makeElf([code(bytes), data(size)]), { frames: 6000, mips: 0.001 });
  let written = 0;
  jest.spyOn(kernel.console, 'write').mockImplementation(({ length }) => (written += length));
  kernel.runUntil(1, () => true);
  expect(written).toBe(8 << 20);
  kernel.runUntil(1);
  expect([written, kernel.machine.cpu.registers[Register.eax]]).toEqual([size, size]);
});

test.each([
  [
    'a NULL pointer',
    [...load({ ebx: 8 }), ...STORE_TO_EBX],
    'page fault writing 0x8 at EIP 0x100005 in main (probably a NULL pointer)',
  ],
  [
    'a store into code',
    [...load({ ebx: 0x100000 }), ...STORE_TO_EBX],
    'writing 0x100000 at EIP 0x100005 in main (code is read-only)',
  ],
  [
    'video memory',
    [...load({ ebx: 0xb8000 }), 0x8b, 0x03],
    "reading 0xB8000 at EIP 0x100005 in main (that is the kernel's memory)",
  ],
  [
    "a failed call's -1",
    [...load({ ebx: -1 }), 0x88, 0x03],
    "0xFFFFFFFF at EIP 0x100005 in main (probably a failed call's -1",
  ],
  [
    'the -38 of a call that we lack',
    [...load({ eax: 99 }), ...INT_80, 0x89, 0x00],
    '0xFFFFFFDA at EIP 0x100007 in main (probably the result of call 99, which failed with ENOSYS',
  ],
  [
    "a word past a wrapper's -1, with a failed write in between",
    [
      ...load({ eax: 7, ebx: 10 }),
      ...INT_80,
      ...load({ eax: 4 }),
      ...INT_80,
      ...load({ ebx: -1 }),
      0x89,
      0x43,
      4,
    ],
    '(probably the result of shmat, which failed with EINVAL',
  ],
  [
    'a NULL pointer after a failed write',
    [...load({ eax: 4 }), ...INT_80, ...load({ ebx: 3 }), ...STORE_TO_EBX],
    '(probably a NULL pointer)',
  ],
  [
    'endless recursion',
    [0xe8, ...word(-5)],
    'writing 0x107FFC at EIP 0x100000 in main (probably a stack overflow)',
  ],
  ['a huge local array', [0x81, 0xec, ...word(0x400000), 0x50], 'probably a stack overflow'],
  [
    'a stack that has run over the globals',
    [...load({ esp: 0x108020 }), 0x8b, 0x03],
    'reading 0x0 at EIP 0x100005 in main (probably a stack overflow)',
  ],
  ['a return from main', [0xc3], 'main returned without calling exit'],
  [
    'a NULL function pointer',
    [0xff, 0xd0],
    'executing 0x0 at EIP 0x0 (probably a call through a NULL pointer in main)',
  ],
  ['a smashed stack', [0x68, ...word(0x41414141), 0xc3], 'probably an overwritten return address'],
  [
    'a page used after shmdt',
    [...load({ eax: 7 }), ...INT_80, 0x89, 0xc3, ...load({ eax: 8 }), ...INT_80, ...STORE_TO_EBX],
    'writing 0x11C000 at EIP 0x100010 in main (a shared page that is used after shmdt)',
  ],
  ['a division by zero', [0xf7, 0xf3], 'divide error at EIP 0x100000 in main (a division by zero'],
  ['hlt', [0xf4], 'privileged instruction F4 at EIP 0x100000 in main'],
  ['ud2', [0x90, 0x0f, 0x0b], 'invalid instruction 0F 0B at EIP 0x100001 in main'],
  ['int 0x21', [0xcd, 0x21], 'unexpected interrupt 0x21 at EIP 0x100000 in main'],
  ['int3', [0x90, 0xcc], 'unexpected interrupt 0x3 at EIP 0x100001 in main'],
  [
    'sysenter with no frame',
    SYSENTER,
    'sysenter with no return address at ebp+4 = 0x4 at EIP 0x100000 in main',
  ],
])('%s kills the process, with a message that says so', (_, bytes, message) => {
  const kernel = run(bytes);
  expect(kernel.journal.deaths).toEqual([{ pid: 1, message: expect.stringContaining(message) }]);
  expect(kernel.journal.deaths[0].message).toMatch(/^PID 1 killed: /);
  checkInvariants(kernel);
});

test('children that crash without end are all counted, and only the first are remembered', () => {
  // fork; a child halts; the parent yields and starts again.
  const loop = [...load({ eax: 2 }), ...INT_80, 0x85, 0xc0, 0x75, 1, 0xf4, ...load({ eax: 13 }), ...INT_80];
  const { deaths, counters } = run([...loop, 0xeb, -loop.length - 2], { mips: 0.015 }).journal;
  expect(deaths).toHaveLength(1000);
  expect(counters.fatalFaults).toBeGreaterThan(1500);
});

test("a function's name cannot steer the terminal", () => {
  expect(run([0xf4], {}, 'é\x1b[2J\u009b\n').journal.deaths[0].message).toContain('in é?[2J??');
});

test('random bytes and random calls end in a death or go on, and break no invariant', () => {
  const argument = fc.oneof(
    fc.integer({ min: -1, max: 12 }),
    fc.constantFrom(0x108000, 0x11bffe, 0x11c000, 0x400000),
    fc.integer(),
  );
  const eax = fc.constantFrom(2, 2, 3, 4, 5, 6, 7, 7, 8, 9, 13, 35, 64, 65, 66, 67);
  const call = fc
    .record({ eax, ebx: argument, ecx: argument, edx: argument })
    .map((values) => [...load(values), ...INT_80]);
  const noise = fc.array(fc.integer({ min: 0, max: 255 }), { maxLength: 6 });
  const pieces = fc.array(fc.oneof({ weight: 4, arbitrary: call }, { weight: 1, arbitrary: noise }), {
    minLength: 8,
    maxLength: 30,
  });
  let forks = 0;
  const property = fc.property(pieces, fc.constantFrom(36, 40, 100), (parts, frames) => {
    const kernel = run([...parts.flat(), ...EXIT], { frames, mips: 0.005 });
    forks += kernel.journal.deaths.filter(({ pid }) => pid > 1).length;
    checkInvariants(kernel);
  });
  fc.assert(property, { seed: 386, numRuns: rounds(30) });
  expect(forks).toBeGreaterThan(rounds(5));
});
