import { Register } from '../../../lib/machine/cpu/registers';
import { EAGER_REGIONS, STEPS_ONLY } from '../support/bare-machine';
import { LOADED_AT, pcWithTables } from '../support/bare-pc';

describe.each([
  ['as steps', STEPS_ONLY],
  ['in regions', EAGER_REGIONS],
])('%s, the observer hears', (_, tuning) => {
  /** Each call of the hooks, with the instruction's offset in the code and the arguments. */
  function heard(names: string[], code: string, prepare = (parts) => void parts) {
    const calls = [];
    const hook = (name) => [name, (...values) => calls.push([name, parts.cpu.eip - LOADED_AT, ...values])];
    const parts = pcWithTables(code, Object.fromEntries(names.map(hook)), tuning);
    prepare(parts);
    parts.pc.run(2000);
    return calls;
  }

  const TLB = ['entryChanged', 'staleAccess'];
  const USE_PAGE = 'b1 32  ff 05 00 80 00 00  e2 f8  # mov $50,%cl; 1: incl 0x8000; loop 1b\n';

  test('of the store that makes an entry stale, and of the first access through it', () => {
    const code = `${USE_PAGE}
      c6 05 20 60 00 00 00  c6 05 21 60 00 00 90  # movb $0,PTE; movb $0x90,PTE+1
      a1 04 80 00 00  eb f9                       # 1: mov 0x8004,%eax; jmp 1b`;
    expect(heard(TLB, code)).toEqual([
      ['entryChanged', 10, 8],
      ['staleAccess', 24, 0x8004, 'read', 0x8047],
    ]);
  });

  test('of a lost right to write only when it is used', () => {
    const code = `${USE_PAGE}
      80 25 20 60 00 00 fd  a1 00 80 00 00  a3 00 80 00 00  f4  # andb $~2,PTE; mov 0x8000,%eax; mov %eax,0x8000; hlt`;
    const setWp = ({ machine }) => machine.mmu.setMode({ directory: 5, paging: true, writeProtect: true });
    expect(heard(TLB, code, setWp)).toMatchObject([
      ['entryChanged', 10, 8],
      ['staleAccess', 22, 0x8000, 'write', 0x8047],
    ]);
  });

  test.each([
    ['is put back', '80 0d 20 60 00 00 01'],
    ['is flushed', '0f 01 3d 00 80 00 00'],
  ])('of no stale access when the entry %s', (_, mend) => {
    const code = `${USE_PAGE} 80 25 20 60 00 00 fe  ${mend}  a1 00 80 00 00  f4`;
    expect(heard(['staleAccess'], code)).toEqual([]);
  });

  test('of each write by ring 0 to a read-only user page', () => {
    const calls = heard(['wroteReadOnly'], `${USE_PAGE} f4`, ({ machine }) =>
      machine.memory.writeWord(0x6020, 0x9005),
    );
    expect(calls).toEqual(Array(50).fill(['wroteReadOnly', 2, 0x8000, 9]));
  });

  test.each([
    ['push', '50 eb fd', 0x30fc],
    ['call', 'e8 fb ff ff ff', 0x30fc],
    ['sub', '83 ec 70 eb fb', 0x30b0],
    ['sub of a register', '29 cc eb fc', 0x30b0],
  ])('of the %s that takes the stack past its guard', (_, code, esp) => {
    const calls = heard(['stackPassedGuard'], code, ({ cpu }) => {
      cpu.stackGuard = 0x100;
      cpu.registers[Register.ecx] = 0x70;
    });
    expect(calls[0]).toEqual(['stackPassedGuard', 0, esp]);
  });

  test('of an entry, its return, an unknown port and a segment that is not flat', () => {
    const code = `
      cd 02  e6 70  c6 05 2a 10 00 00 01  6a 2b  0f a1  f4  # int $2; out %al,$0x70; movb $1,BASE; push $0x2b; pop %fs; hlt
      ${'90'.repeat(16)} cf                                 # iret`;
    expect(heard(['entered', 'returned', 'unknownPort', 'segmentNotFlat'], code)).toEqual([
      ['entered', 32, [{ kind: 'int', vector: 2 }], { eip: LOADED_AT + 2, esp: 0x4000, eflags: 2, ring: 0 }],
      ['returned', 2, 'iret', { eip: LOADED_AT + 32, esp: 0x3ff4, eflags: 2, ring: 0 }],
      ['unknownPort', 2, 0x70, 'write'],
      ['segmentNotFlat', 13, 0x2b, 1, 0xffffffff],
    ]);
  });

  test.each([
    ['DS', '6a 00  1f  90  8b 03'],
    ['ES', '6a 00  07  90  aa'],
    ['GS', '6a 00  0f a9  65 8b 03'],
  ])('of a fault when %s is used while it is null', (name, code) => {
    const [[, , chain, from]] = heard(['entered'], code);
    expect([chain, from.eip]).toEqual([
      [{ kind: 'exception', vector: 13, errorCode: 0, reason: `${name} holds a null selector` }],
      LOADED_AT + 4,
    ]);
  });

  test('of what is not supported', () => {
    expect(heard(['unsupported'], '31 c0  0f 22 c0')).toEqual([['unsupported', 2, 'real mode']]);
  });

  test('and can end the run right after the instruction', () => {
    const { machine, pc, cpu } = pcWithTables(
      `${USE_PAGE} f4`,
      { wroteReadOnly: () => pc.requestStop() },
      tuning,
    );
    machine.memory.writeWord(0x6020, 0x9005);
    pc.run(2000);
    expect([cpu.eip, machine.memory.readWord(0x9000)]).toEqual([LOADED_AT + 8, 1]);
  });
});
