import fc from 'fast-check';
import { Register } from '../../lib/machine/cpu/registers';
import {
  BareMachine,
  bytesOf,
  CODE,
  DATA,
  EVERY_WAY,
  READ_ONLY,
  READ_WRITE,
  STACK_TOP,
} from './support/bare-machine';

const { eax, ecx, edx, esi, edi } = Register;

describe('an instruction that enters the kernel', () => {
  test.each([
    ['int $0x80', 'cd 80', { kind: 'interrupt', vector: 0x80 }],
    ['int $0', 'cd 00', { kind: 'interrupt', vector: 0 }],
    ['int3', 'cc', { kind: 'interrupt', vector: 3 }],
    ['sysenter', '0f 34', { kind: 'sysenter' }],
  ])('%s is counted, and EIP is past it', (_, hex, trap) => {
    const { cpu } = new BareMachine(hex);
    expect(cpu.run(10)).toEqual(trap);
    expect([cpu.eip, cpu.instructions]).toEqual([CODE + bytesOf(hex).length, 1]);
  });

  test('into does so only after an overflow', () => {
    const { cpu } = new BareMachine(`
      b0 7e  fe c0  ce   # mov $0x7e,%al; inc %al; into
             fe c0  ce   # inc %al; into`);
    expect([cpu.run(10), cpu.instructions]).toEqual([{ kind: 'interrupt', vector: 4 }, 5]);
  });
});

describe('an instruction that is refused', () => {
  const machine = new BareMachine();

  test.each([
    ['privileged', 'hlt', 'f4'],
    ['privileged', 'cli', 'fa'],
    ['privileged', 'in $0x60,%al', 'e4 60'],
    ['privileged', 'in $0x64,%al', 'e4 64'],
    ['privileged', 'out %ax,(%dx)', '66 ef'],
    ['privileged', 'mov %eax,%cr3', '0f 22 d8'],
    ['privileged', 'lidt 0x1000', '0f 01 1d 00 10 00 00'],
    ['privileged', 'mov %eax,%ds', '8e d8'],
    ['invalid', 'ud2', '0f 0b'],
    ['invalid', 'movaps 8(%esp),%xmm0', '0f 28 44 24 08'],
    ['invalid', 'pxor %xmm0,%xmm0', '66 0f ef c0'],
    ['invalid', 'ljmp $8,$0', 'ea 00 00 00 00 08 00'],
    ['invalid', 'lock add %eax,%eax', 'f0 01 c0'],
    ['invalid', 'lea with a register', '8d c0'],
    ['invalid', '16 bytes', '66'.repeat(15) + '90'],
  ])('is %s, and gives its bytes: %s', (kind, _, hex) => {
    machine.write(CODE, hex);
    machine.restart();
    const before = machine.snapshot();
    expect(machine.cpu.run(1)).toEqual({ kind: `${kind}Instruction`, bytes: [...bytesOf(hex)] });
    expect(machine.snapshot()).toEqual(before);
  });
});

describe.each(EVERY_WAY)('%s', (_, tuning) => {
  test('a division gives the exact quotient and remainder, or a divide error', () => {
    const machine = new BareMachine('', tuning);
    const encodings = { 8: ['f6 f1', 'f6 f9'], 16: ['66 f7 f1', '66 f7 f9'], 32: ['f7 f1', 'f7 f9'] };
    const edges = fc.constantFrom(0, 1, -1, 2, -128, 0x7fff, -0x8000, 0x7fffffff, -0x80000000);
    const word = fc.oneof(edges, fc.integer());
    for (const bits of [8, 16, 32]) {
      for (const [isSigned, hex] of encodings[bits].entries()) {
        const cut = (width, value) => (isSigned ? BigInt.asIntN : BigInt.asUintN)(width, BigInt(value));
        const upperHalf = ([a, , d]) => (bits === 8 ? a >> 8 : d);
        machine.write(CODE, `${hex} cc`);
        const divides = (inputs) => {
          const dividend =
            (cut(bits, upperHalf(inputs)) << BigInt(bits)) | BigInt.asUintN(bits, BigInt(inputs[eax]));
          const divisor = cut(bits, inputs[ecx]);
          const fits = divisor !== 0n && dividend / divisor === cut(bits, dividend / divisor);
          machine.restart();
          machine.cpu.registers.set(inputs);
          const trap = machine.cpu.run(100);
          const [a, c, d] = machine.cpu.registers;
          const got =
            trap.kind === 'divideError' ? [a, c, d] : [cut(bits, a), cut(bits, upperHalf([a, c, d]))];
          expect(got).toEqual(fits ? [dividend / divisor, dividend % divisor] : inputs);
        };
        fc.assert(fc.property(fc.tuple(word, word, word), divides), { seed: bits, numRuns: 150 });
      }
    }
  });

  test('rep stops at the element that faults, and goes on from there', () => {
    const machine = new BareMachine('f3 a5 cc  # rep movsl; int3', tuning);
    const { cpu } = machine;
    const text = Buffer.alloc(2000, 'ZeOS!');
    machine.write(DATA, text);
    machine.protect(DATA + 0x1000, READ_ONLY);
    Object.assign(cpu.registers, { [ecx]: 500, [esi]: DATA, [edi]: DATA + 0x1000 - 1202 });
    expect(cpu.run(1e6)).toEqual({ kind: 'pageFault', address: DATA + 0x1000, access: 'write' });
    expect([cpu.eip, cpu.instructions, cpu.registers[ecx]]).toEqual([CODE, 300, 200]);
    expect([...machine.read(DATA + 0x1000 - 2, 2)]).toEqual([0, 0]);
    machine.protect(DATA + 0x1000, READ_WRITE);
    expect([cpu.run(1e6).kind, cpu.instructions]).toEqual(['interrupt', 501]);
    expect(machine.read(DATA + 0x1000 - 1202, 2000)).toEqual(text);
  });

  test('a loop that runs off its memory faults at that very access', () => {
    const { cpu } = new BareMachine(
      '42  03 06  83 c6 04  eb f8  # 1: inc %edx; add (%esi),%eax; add $4,%esi; jmp 1b',
      tuning,
    );
    cpu.registers[esi] = DATA;
    expect(cpu.run(1e6)).toEqual({ kind: 'pageFault', address: STACK_TOP, access: 'read' });
    expect([cpu.eip, cpu.registers[edx], cpu.instructions]).toEqual([CODE + 1, 2049, 4 * 2048 + 1]);
  });
});

test('an instruction that runs into an unmapped page faults there, even if its like has run before', () => {
  const machine = new BareMachine('b8 01 00 00 00  # mov $1,%eax');
  machine.cpu.run(1);
  for (const hex of ['b8 02', '81']) {
    const start = STACK_TOP - bytesOf(hex).length;
    machine.write(start, hex);
    machine.restart(start);
    expect(machine.cpu.run(1)).toEqual({ kind: 'pageFault', address: STACK_TOP, access: 'execute' });
    expect(machine.cpu.eip).toBe(start);
  }
});

test('an access at the end of the address space faults there', () => {
  const { cpu } = new BareMachine('a1 fe ff ff ff  # mov 0xfffffffe,%eax');
  expect(cpu.run(1)).toEqual({ kind: 'pageFault', address: 0xfffffffe, access: 'read' });
});

test('rdtsc counts instructions on from the clock', () => {
  const { cpu, clock } = new BareMachine(
    'b9 60 e3 16 00  e2 fe  0f 31 cc  # mov $1500000,%ecx; loop .; rdtsc; int3',
  );
  clock.now = 3 * 2 ** 32;
  cpu.run(Infinity);
  expect([cpu.registers[edx], cpu.registers[eax]]).toEqual([3, 1_500_001]);
});

test('cpuid tells of the x87, rdtsc, sysenter and cmov, and not of MMX or SSE', () => {
  const { cpu } = new BareMachine('40 0f a2  # inc %eax; cpuid');
  cpu.run(2);
  expect([0, 4, 11, 15, 23, 25].map((bit) => (cpu.registers[edx] >> bit) & 1)).toEqual([1, 1, 1, 1, 0, 0]);
});
