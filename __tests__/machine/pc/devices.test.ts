import { Scancode } from '../../../lib/abi/scancodes';
import { LOADED_AT, pcWithTables } from '../support/bare-pc';

const EOI_AND_RETURN = 'b0 20  e6 20  cf';

/** Runs `setup`, then waits for interrupts for ever. */
function waiting(setup: string, keyboardHandler = `e4 60  e4 60  e6 e9  ${EOI_AND_RETURN}`) {
  const [ticks, printed, ended] = [[], [], []];
  const parts = pcWithTables(`${setup}  b0 fc  e6 21  fb  f4  eb fd`, {
    entered: ([{ irq }]) => irq === 0 && ticks.push(parts.cpu.time),
    printed: (byte) => printed.push(byte),
    interruptEnded: (irq) => ended.push(irq),
  });
  const { machine, pc } = parts;
  const write = (vector, hex) =>
    machine.memory.writeBytes(LOADED_AT + 16 * vector, Buffer.from(hex.replace(/ /g, ''), 'hex'));
  write(0x20, EOI_AND_RETURN);
  write(0x21, keyboardHandler);
  const run = (limit) => {
    while (machine.clock.now < limit) pc.run(limit);
  };
  return { ...parts, ticks, printed, ended, run };
}

test('the timer ticks every 220,000 instructions', () => {
  const { run, ticks, ended } = waiting('');
  run(700_000);
  expect([ticks, ended]).toEqual([
    [220_001, 440_001, 660_001],
    [0, 0, 0],
  ]);
});

test('a kernel can set its rate', () => {
  const { run, ticks } = waiting('b0 34  e6 43  b0 9c  e6 40  b0 2e  e6 40'); // 11,932 counts, which is 100 Hz.
  run(4_010_000);
  expect(ticks).toHaveLength(100);
});

test('each byte of a key is one interrupt, and can be read twice', () => {
  const { run, machine, printed } = waiting('');
  machine.keyboard.tap({ key: Scancode.Left, shift: false });
  run(100_000);
  expect(printed).toEqual([0xe0, 0x4b, 0xe0, 0xcb]);
});

test('without its EOI the keyboard is silent, and the timer is not', () => {
  const { run, machine, pc, printed, ticks } = waiting('', 'e4 60  e6 e9  cf');
  machine.keyboard.tap({ key: Scancode.Space, shift: false });
  run(500_000);
  expect([printed, ticks.length, pc.pics.inService, pc.pics.requested]).toEqual([[0x39], 2, 2, 2]);
});

test('the cursor can be shown and moved', () => {
  const { run, machine } = waiting('66 ba d4 03  66 b8 0a 0e 66 ef  66 b8 0e 01 66 ef  66 b8 0f 02 66 ef');
  run(100);
  expect(machine.vga.cursor).toEqual({ cell: 0x102, visible: true });
});
