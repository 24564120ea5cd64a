import { Register } from '../../lib/machine/cpu/registers';
import {
  BareMachine,
  bytesOf,
  CODE,
  DATA,
  EAGER_REGIONS,
  EVERY_WAY,
  READ_WRITE,
  SPARE_FRAME,
} from './support/bare-machine';

/** 1: add $n,%eax; jmp 1b */
const adding = (n) => `83 c0 0${n} eb fb`;

/** What 100 turns of such a loop add. */
function added(machine: BareMachine, start = CODE) {
  machine.restart(start);
  expect(machine.cpu.run(200)).toBeUndefined();
  return machine.cpu.registers[Register.eax];
}

describe.each(EVERY_WAY)('%s', (_, tuning) => {
  test.each([
    ['writeByte', (memory, frame) => memory.writeByte(frame * 0x1000 + 2, 2)],
    ['writeWord', (memory, frame) => memory.writeWord(frame * 0x1000, 0xeb02c083)],
    ['writeBytes', (memory, frame) => memory.writeBytes(frame * 0x1000, bytesOf(adding(2)))],
    ['copyFrame', (memory, frame) => memory.copyFrame(SPARE_FRAME, frame)],
  ])('code that the kernel changes with %s is translated again', (_, change) => {
    const machine = new BareMachine(adding(1), tuning);
    machine.memory.writeBytes(SPARE_FRAME * 0x1000, bytesOf(adding(2)));
    expect(added(machine)).toBe(100);
    change(machine.memory, machine.frameAt(CODE));
    expect(added(machine)).toBe(200);
  });

  test('a frame that is zeroed for reuse has lost its code', () => {
    const machine = new BareMachine(adding(1), tuning);
    added(machine);
    machine.memory.zeroFrame(machine.frameAt(CODE));
    machine.restart();
    expect(machine.cpu.run(200)).toEqual({ kind: 'pageFault', address: 0, access: 'write' });
  });

  test('two address spaces can have different code at one address, and switching translates nothing', () => {
    const machine = new BareMachine(adding(1), tuning);
    machine.memory.writeBytes(SPARE_FRAME * 0x1000, bytesOf(adding(2)));
    const frames = [machine.frameAt(CODE), SPARE_FRAME];
    const takeTurns = () =>
      frames.map((frame) => {
        machine.map(CODE, frame, READ_WRITE);
        machine.mmu.flush();
        return added(machine);
      });
    expect(takeTurns()).toEqual([100, 200]);
    const size = machine.cpu.cacheSize;
    expect(takeTurns()).toEqual([100, 200]);
    expect(machine.cpu.cacheSize).toBe(size);
  });

  test('an instruction across two pages depends on both', () => {
    const machine = new BareMachine('', tuning);
    const start = CODE + 0x1000 - 2;
    machine.write(start, adding(1));
    expect(added(machine, start)).toBe(100);
    machine.write(start + 2, '03');
    expect(added(machine, start)).toBe(300);
    machine.protect(start + 2, 0);
    machine.restart(start);
    expect(machine.cpu.run(200)).toEqual({ kind: 'pageFault', address: start + 2, access: 'execute' });
  });

  test('a hot loop can change its own next instruction, through another mapping too', () => {
    for (const page of [CODE, DATA]) {
      const machine = new BareMachine(
        '88 1f  83 c0 01  e2 f9  cc  # 1: mov %bl,(%edi); add $1,%eax; loop 1b; int3',
        tuning,
      );
      const { cpu } = machine;
      machine.map(DATA, machine.frameAt(CODE), READ_WRITE);
      for (const target of [DATA + 0x1000, page + 4]) {
        machine.restart();
        Object.assign(cpu.registers, { [Register.ecx]: 50, [Register.ebx]: 5, [Register.edi]: target });
        cpu.run(1000);
      }
      expect(cpu.registers[Register.eax]).toBe(250);
    }
  });

  test('rep stos over code that has run changes it', () => {
    const machine = new BareMachine('f3 aa cc  # rep stosb; int3', tuning);
    machine.write(CODE + 0x1400, adding(1));
    added(machine, CODE + 0x1400);
    machine.restart();
    Object.assign(machine.cpu.registers, {
      [Register.eax]: 0x40,
      [Register.ecx]: 0x800,
      [Register.edi]: CODE + 0x1000,
    });
    machine.cpu.run(1e6);
    expect(added(machine, CODE + 0x1400)).toBe(200);
  });

  test('data beside the code can change without anything being translated again', () => {
    const machine = new BareMachine('ff 05 00 31 20 00  eb f8  # 1: incl CODE+0x100; jmp 1b', tuning);
    machine.cpu.run(1000);
    const size = machine.cpu.cacheSize;
    machine.cpu.run(1000);
    expect([machine.read(CODE + 0x100, 4).readInt32LE(), machine.cpu.cacheSize]).toEqual([1000, size]);
  });
});

test.each([
  ['much code', '40'.repeat(4000) + 'e9 5b f0 ff ff  # inc %eax, 4000 times; jmp to the first', 4001, 4000],
  [
    'code that keeps changing',
    '80 35 09 30 20 00 02  83 c0 01  eb f4  # 1: xorb $2,2f+2; 2: add $1,%eax; jmp 1b',
    6,
    4,
  ],
])('the cache stays within its capacity with %s', (_, code, period, gain) => {
  const cacheCapacity = 500;
  const { cpu } = new BareMachine(code, { ...EAGER_REGIONS, cacheCapacity });
  const sizes = [];
  for (; cpu.instructions < 3000 || cpu.instructions % period !== 0; sizes.push(cpu.cacheSize)) cpu.run(1);
  expect(cpu.registers[Register.eax]).toBe((cpu.instructions / period) * gain);
  expect(Math.max(...sizes)).toBeGreaterThan(cacheCapacity / 2);
  expect(Math.max(...sizes)).toBeLessThan(cacheCapacity + 50);
});

test('a region that does not fit empties the cache, and the program goes on', () => {
  const machine = new BareMachine(adding(1), { ...EAGER_REGIONS, cacheCapacity: 40 });
  expect(added(machine)).toBe(100);
  expect(machine.cpu.cacheSize).toBeLessThanOrEqual(40);
});

test('more different instructions than there is room for templates still run right', () => {
  const machine = new BareMachine();
  // ret $n has its number built into its template.
  for (let n = 0; n < 4200; n++) {
    machine.write(CODE, Uint8Array.of(0xc2, n, n >> 8));
    machine.restart();
    machine.cpu.registers[Register.esp] = DATA;
    machine.cpu.run(1);
    expect(machine.cpu.registers[Register.esp]).toBe(DATA + 4 + n);
  }
});

test('regions are made where the host will not give WebAssembly any memory', () => {
  const refusal = jest.spyOn(WebAssembly, 'Memory').mockImplementation(() => {
    throw new RangeError('could not allocate memory');
  });
  const machine = new BareMachine(adding(1), EAGER_REGIONS);
  refusal.mockRestore();
  expect(machine.memory.arena.wasmMemory).toBeUndefined();
  expect(added(machine)).toBe(100);
  expect(machine.cpu.cacheSize).toBeGreaterThan(50);
});
