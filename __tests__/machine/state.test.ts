import { copyState } from '../../lib/machine/cpu/cpu';
import { CF, DF, ZF } from '../../lib/machine/cpu/flags';
import { Register } from '../../lib/machine/cpu/registers';
import { BareMachine, CODE, DATA } from './support/bare-machine';

const OTHER_PROCESS = CODE + 0x100;

test('a saved state has the registers, the flags and the x87, and its copy goes its own way', () => {
  const machine = new BareMachine(`
    d9 eb  d9 e8            # fldpi; fld1
    68 7f 0b 00 00 d9 2c 24 # push $0xb7f; fldcw (%esp): round up
    fd  b8 ff ff ff ff  83 c0 01  cc   # std; mov $-1,%eax; add $1,%eax; int3
    de c1  db 1c 24  58  cc # faddp; fistpl (%esp); pop %eax; int3`);
  machine.write(OTHER_PROCESS, 'db e3  d9 ee  d9 ee  fc  40  cc  # fninit; fldz; fldz; cld; inc %eax; int3');
  const { cpu } = machine;
  cpu.run(100);
  const parent = cpu.save();
  const child = copyState(parent);
  child.registers[Register.ebx] = 7;

  for (const [state, ebx] of [
    [child, 7],
    [parent, 0],
  ]) {
    machine.restart(OTHER_PROCESS);
    cpu.run(100);
    cpu.restore(state);
    cpu.run(100);
    expect([cpu.registers[Register.eax], cpu.registers[Register.ebx]]).toEqual([5, ebx]);
    expect(cpu.eflags & (CF | ZF | DF)).toBe(CF | ZF | DF);
  }
});

test.each([
  ['a ninth push', 'd9 e8'.repeat(9)],
  ['an empty register', 'd9 e8 d8 c1  # fld1; fadd %st(1),%st'],
])('%s gives NaN', (_, hex) => {
  const machine = new BareMachine(`${hex}\n dd 1d 00 00 20 00 cc  # fstpl DATA; int3`);
  machine.cpu.run(100);
  expect(machine.read(DATA, 8).readDoubleLE()).toBeNaN();
});

test('fprem1 gives the nearest remainder, and the low bits of its quotient', () => {
  const machine = new BareMachine(`
    6a 04 db 04 24  6a 17 db 04 24   # push $4; fildl (%esp); push $23; fildl (%esp)
    d9 f5  df e0  db 1c 24  59  cc   # fprem1; fnstsw %ax; fistpl (%esp); pop %ecx; int3`);
  machine.cpu.run(100);
  const [status, remainder] = machine.cpu.registers;
  const quotient = [8, 14, 9].reduce((bits, position) => 2 * bits + ((status >> position) & 1), 0);
  expect([quotient, remainder]).toEqual([6, -1]);
});

test('popf cannot turn interrupts off or raise its privilege', () => {
  const { cpu } = new BareMachine('68 00 31 00 00  9d  9c  58  # push $0x3100; popf; pushf; pop %eax');
  cpu.run(4);
  expect(cpu.registers[Register.eax]).toBe(0x202);
});
