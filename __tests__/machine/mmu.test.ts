import { Machine } from '../../lib/machine/machine';
import {
  directorySlot,
  makeEntry,
  pageOf,
  PRESENT,
  tableSlot,
  USER,
  WRITABLE,
} from '../../lib/machine/paging';
import {
  BareMachine,
  bytesOf,
  CODE,
  DATA,
  EVERY_WAY,
  READ_ONLY,
  READ_WRITE,
  SPARE_FRAME,
} from './support/bare-machine';

const COUNT_FOR_EVER = 'ff 05 00 00 20 00  eb f8  # 1: incl DATA; jmp 1b';

describe.each(EVERY_WAY)('%s', (_, tuning) => {
  test.each([
    ['flush', (mmu) => mmu.flush()],
    ['invalidate', (mmu) => mmu.invalidate(DATA + 5)],
    ['loadDirectory', (mmu) => mmu.loadDirectory(1)],
  ])('the TLB keeps an old mapping until %s', (_, forget) => {
    const machine = new BareMachine(COUNT_FOR_EVER, tuning);
    const counts = [machine.frameAt(DATA), SPARE_FRAME].map((frame) => frame * 0x1000);
    machine.cpu.run(200);
    machine.map(DATA, SPARE_FRAME, READ_WRITE);
    machine.mmu.invalidate(DATA + 0x1000);
    machine.cpu.run(200);
    forget(machine.mmu);
    machine.cpu.run(200);
    expect(counts.map((address) => machine.memory.readWord(address))).toEqual([200, 100]);
  });

  test('the TLB keeps the right to write until it is flushed', () => {
    const machine = new BareMachine(COUNT_FOR_EVER, tuning);
    machine.cpu.run(200);
    machine.map(DATA, machine.frameAt(DATA), READ_ONLY);
    expect(machine.cpu.run(200)).toBeUndefined();
    machine.mmu.flush();
    expect(machine.cpu.run(200)).toEqual({ kind: 'pageFault', address: DATA, access: 'write' });
  });
});

describe('a walk of the tables', () => {
  const rightsAt = ({ mmu }) => ['read', 'write'].map((access) => mmu.translate(DATA, access) !== undefined);

  test.each([
    [READ_WRITE, [true, true]],
    [READ_WRITE | 0xe00, [true, true]],
    [READ_ONLY | 0xe00, [true, false]],
    [PRESENT | WRITABLE, [false, false]],
    [USER | WRITABLE, [false, false]],
  ])('grants what both levels do, and changes neither (flags %i)', (flags, rights) => {
    for (const [slot, frame] of [
      [directorySlot(1, pageOf(DATA)), 2],
      [tableSlot(2, pageOf(DATA)), SPARE_FRAME],
    ]) {
      const machine = new BareMachine();
      machine.memory.writeWord(slot, makeEntry(frame, flags));
      expect(rightsAt(machine)).toEqual(rights);
      expect(machine.memory.readWord(slot)).toBe(makeEntry(frame, flags));
    }
  });

  test.each([SPARE_FRAME + 1, 0xfffff])(
    'may lead to frame %i, beyond memory, which loses what is stored',
    (frame) => {
      const machine = new BareMachine(
        '48  a3 00 00 20 00  8b 1d 00 00 20 00  # dec %eax; mov %eax,DATA; mov DATA,%ebx',
      );
      machine.map(DATA, frame, READ_WRITE);
      machine.cpu.registers[3] = 5;
      expect([machine.cpu.run(3), machine.cpu.registers[3]]).toEqual([undefined, 0]);
    },
  );
});

test('code and data work in the last frames of a gigabyte', () => {
  const { memory, mmu, cpu } = new Machine({ hz: 1, mips: 1, frames: 2 ** 18 });
  const last = memory.frameCount - 1;
  memory.writeWord(directorySlot(1, pageOf(CODE)), makeEntry(2, READ_WRITE));
  memory.writeWord(tableSlot(2, pageOf(CODE)), makeEntry(last - 1, READ_ONLY));
  memory.writeWord(tableSlot(2, pageOf(DATA)), makeEntry(last, READ_WRITE));
  memory.writeBytes((last - 1) * 0x1000, bytesOf(COUNT_FOR_EVER));
  mmu.loadDirectory(1);
  cpu.eip = CODE;
  expect(cpu.run(100_000)).toBeUndefined();
  expect(memory.readWord(last * 0x1000)).toBe(50_000);
});
