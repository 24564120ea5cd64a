import { keystrokeNamed } from '../../../lib/abi/key-names';
import { load, word } from '../../support/elf';
import * as tiny from './tiny-kernel';

const { call, store, fetchWord, setEntry, loadCr3, CODE, DATA, DIRECTORY, IRET, RET, SPIN } = tiny;
const COPY_PAGE = [setEntry(DATA, (tiny.SPARE_FRAME << 12) | 7), loadCr3(DIRECTORY)];

function run(changes, seconds = 0.3) {
  const { kernel } = tiny.bootTiny(changes);
  kernel.machine.keyboard.tap(keystrokeNamed('a'));
  kernel.runUntil(seconds);
  const { deaths, warnings } = kernel.journal;
  return {
    deaths: deaths.map(({ message }) => message),
    warnings,
    notes: kernel.closingNotes(),
    ended: kernel.ended,
  };
}

function expectCrash(changes, pattern, seconds?) {
  expect(run(changes, seconds)).toEqual({
    deaths: [expect.stringMatching(pattern)],
    warnings: [],
    notes: [],
    ended: true,
  });
}

function expectWarning(changes, pattern, seconds?) {
  expect(run(changes, seconds)).toEqual({
    deaths: [],
    warnings: [expect.stringMatching(pattern)],
    notes: [],
    ended: false,
  });
}

const expectSilence = (changes) =>
  expect(run(changes)).toEqual({ deaths: [], warnings: [], notes: [], ended: false });

describe('an exception that the kernel never returns from', () => {
  test("is told with a backtrace through the kernel's entry", () => {
    expect(run({ user: [call('test')], sys_test: fetchWord(4) }).deaths[0].split('\n')).toEqual([
      'page fault: the kernel, running for PID 1, tried to read 0x4 in sys_test (kernel.c:70) at EIP 0x10610 (probably a NULL pointer)',
      '  at sys_test (kernel.c:70)',
      '  at system_call_handler (kernel.c:20)',
      '  at play (user.c:1)',
      '  The page table has nothing for page 0x0: its entry is 0.',
      '  The kernel never returned from it, and loops for ever in page_fault_handler (kernel.c:50).',
    ]);
  });

  test.each([
    [
      store(CODE, 0),
      /PID 1 tried to write to 0x100000 in play \(user.c:1\).*program's code[^]*frame 0x18, read-only/,
    ],
    [fetchWord(0x10000), /tried to read 0x10000[^]*for the kernel alone/],
    [fetchWord(0x400000), /directory has no table for page 0x400/],
    [[call('fork'), store(DATA, 1)], /copy-on-write page[^]*read-only/],
    [RET, /run code at 0x0 \(main has returned/],
    [[load({ eax: 0 }), 0xff, 0xd0], /bad function pointer.*\n {2}at 0x0\n {2}at play \(user.c:1\)/],
    [[load({ esp: DATA + 8 }), 0x50, 0xeb, 0xfd], /stack overflow/],
    [tiny.HLT, /^general protection fault: PID 1 caused it in play/],
    [[0x6a, 4, 0x6a, 9, 0xcd, 0xa1], /^PID 1 stopped itself: index 9 is out of range for length 4 in play/],
  ])('names who did what: %#', (user, pattern) => {
    expectCrash({ user }, pattern);
  });

  test.each([
    ['halts', tiny.HLT, /has halted in page_fault_handler/],
    ['loops with interrupts on', [tiny.STI, SPIN], /loops for ever/],
    ['waits for interrupts', [tiny.STI, tiny.HLT, 0xeb, 0xfd], /never returned/],
    ['has a longer loop', [0x40, 0xeb, 0xfd], /is still in page_fault_handler/],
    [
      'returns without mending it',
      tiny.LEAVE_FAULT,
      /page_fault_handler \(kernel.c:50\), returns without mending/,
    ],
    [
      'leaves the error code',
      IRET,
      /handler then had a fault of its own. General protection[^]*error code is still on the stack/,
    ],
  ])('is told if the handler %s', (_, handler, pattern) => {
    const first = /^page fault: PID 1 tried to read 0x0 in play[^]*/.source;
    expectCrash({ user: fetchWord(0), page_fault_handler: handler }, new RegExp(first + pattern.source), 1.2);
  });

  const SYSENTER_CS = tiny.setMsr(0x174, 0x10);
  const TO_BARE_CHILD = [tiny.TO_CHILD.slice(0, -1), store(tiny.CHILD_STACK - 20, 0), RET];
  test.each([
    [
      { user: [call('test'), SPIN], sys_test: [store(CODE + 17, 0xa1), RET] },
      /in play.*has been overwritten/,
    ],
    [
      { user: [store(DATA, 0xa1), load({ eax: DATA }), 0xff, 0xe0] },
      /read 0x0 at EIP 0x108000 .*in no function/,
    ],
    [{ user: call('test'), sys_test: [setEntry(CODE, 0), loadCr3(DIRECTORY), RET] }, /code is not mapped/],
    [{ user: [call('fork'), call('exit')], sys_exit: TO_BARE_CHILD }, /just switched to a new task/],
    [{ clock_handler: [0x50, 0x50, IRET] }, /clock interrupt has popped 8 bytes too few before its iret/],
    [{ clock_handler: [0x58, IRET] }, /popped 4 bytes too many/],
    [{ keyboard_handler: [0x58, RET] }, /keyboard interrupt .* iret, not ret/],
    [
      { user: [call('test'), tiny.SYSENTER], sys_test: [SYSENTER_CS, tiny.setMsr(0x175, tiny.STACK), RET] },
      /run code at 0x0[^]*SYSENTER_EIP/,
    ],
  ])('points from a late fault to its mistake: %#', (changes, pattern) => expectCrash(changes, pattern));

  test('names an interrupt that has no handler', () =>
    expectCrash({ idtLimit: 0x107 }, /^the keyboard interrupt could not be delivered.*IDT entry 33/));

  test('is no crash if the kernel ends that process alone', () => {
    expect(run({ user: [call('fork'), fetchWord(0)], page_fault_handler: tiny.TO_CHILD })).toEqual({
      deaths: [],
      warnings: [],
      notes: [
        expect.stringMatching(
          /^the kernel ended a process after a fault; page fault: PID 1 tried to read 0x0 in play/,
        ),
      ],
      ended: false,
    });
  });
});

describe('a triple fault', () => {
  test('names the line that loaded a bad CR3', () =>
    expectCrash(
      { user: call('test'), sys_test: [loadCr3(0x50000), RET] },
      /^triple fault.*CR3 does not map the IDT[^]*double fault[^]*CR3 was last loaded by sys_test \(kernel.c:70\)/,
    ));

  test('names the line that loaded a bad IDT', () =>
    expectCrash(
      { idtLimit: 0 },
      /^triple fault.*beyond the end of the IDT[^]*First came: keyboard interrupt[^]*IDT was last loaded by main \(kernel.c:10\)/,
    ));

  test('tells of the fault whose handler led to it', () =>
    expectCrash(
      { user: fetchWord(0), page_fault_handler: [load({ esp: 0 }), 0x50] },
      /^triple fault[^]*earlier fault. Page fault: PID 1 tried to read 0x0 in play/,
    ));

  test('tells of a missing IDT, and of a bad stack', () => {
    expectCrash({ main: [0x0f, 0x0b] }, /no IDT has been loaded[^]*invalid instruction/);
    expectCrash(
      { user: call('test'), sys_test: [load({ esp: 0x500000 }), 0x50] },
      /no room on the kernel stack at 0x500000/,
    );
  });
});

describe('a warning, once for its place, tells of', () => {
  const thrice = (bytes) => [bytes.flat(), bytes.flat(), bytes.flat(), SPIN];
  const withLocals = (bytes) => [tiny.FRAME, 0x81, 0xec, word(bytes), 0xc9, RET];

  test('a kernel stack that runs into its task_struct', () => {
    const user = thrice([call('test')]);
    expectWarning(
      { user, sys_test: withLocals(3972) },
      /PID 1 runs into its task_struct in sys_test[^]*3996 .* 4000[^]*at play/,
    );
    expectSilence({ user, sys_test: withLocals(3968) });
  });

  test('a missing TLB flush, but not of a change that is flushed or never used', () => {
    const [change, use] = [setEntry(DATA, 0), fetchWord(DATA)];
    expectWarning(
      { user: [use, call('test'), use, use, SPIN], sys_test: [change, RET] },
      /^a TLB flush is missing: PID 1 read 0x108000 in play \(user.c:1\).* changed by sys_test \(kernel.c:70\)/,
    );
    expectSilence({ user: [use, call('test'), SPIN], sys_test: [change, RET] });
    expectSilence({ user: [use, call('test'), use, SPIN], sys_test: [...COPY_PAGE, RET] });
  });

  test("a kernel's write that reaches two processes, but not of one that reaches one", () => {
    const user = [call('fork'), ...thrice([call('test')])];
    expectWarning(
      { user, sys_test: [store(DATA, 1), RET] },
      /reaches both PID 1 and PID 1001.*0x108000 in sys_test/,
    );
    expectSilence({ user, sys_test: [...COPY_PAGE, store(DATA, 1), RET] });
    expectSilence({ user: [call('test'), SPIN], sys_test: [store(CODE + 0x900, 1), RET] });
  });

  test('an interrupt without its EOI, but not of one whose EOI is late', () => {
    expectWarning(
      { clock_handler: IRET, keyboard_handler: [tiny.EOI, IRET] },
      /^the clock .* clock_handler \(kernel.c:30\)/,
    );
    expectWarning({ keyboard_handler: IRET }, /^the keyboard interrupt got no EOI.*keyboard_handler/);
    expectWarning(
      { user: [call('fork'), SPIN], clock_handler: tiny.TO_CHILD },
      /switched to another task first/,
      1.3,
    );
    expectSilence({
      keyboard_handler: [0x50, 0xe4, 0x60, 0x58, IRET],
      clock_handler: [tiny.EOI, tiny.EOI, IRET],
    });
  });

  /** The parent sets sysenter up within `getpid`, forks and gives way. The child makes one sysenter, and spins. */
  const withSysenter = (stack, sti = tiny.STI) => ({
    user: [call('getpid'), call('fork'), call('test')],
    child: [tiny.SYSENTER, SPIN],
    sys_getpid: [
      tiny.setMsr(0x174, 0x10),
      tiny.setMsr(0x175, stack),
      tiny.setMsr(0x176, tiny.addressOf('sys_exit')),
      load({ eax: 1 }),
      RET,
    ],
    sys_test: tiny.TO_CHILD,
    sys_exit: [load({ edx: tiny.CHILD_CODE + 2 }), sti, tiny.SYSEXIT],
  });

  test('a switch that leaves esp0 or SYSENTER_ESP behind', () => {
    const right = withSysenter(tiny.CHILD_STACK);
    expectSilence(right);
    expectWarning(withSysenter(tiny.STACK), /^SYSENTER_ESP .* each task switch/);
    const sys_test = tiny.TO_CHILD.slice(tiny.setEsp0(0).length);
    expectWarning({ ...right, sys_test }, /^the TSS's esp0 .*\n.* in sys_test .* esp0 is 0x17000/);
  });

  test('a sysexit without sti', () =>
    expectWarning(withSysenter(tiny.CHILD_STACK, []), /^the sysexit in sys_exit .* leaves interrupts off/));

  test('an unknown port', () =>
    expectWarning(
      { user: thrice([call('test')]), sys_test: [tiny.out(0xf4, 0), RET] },
      /writes to port 0xF4 in sys_test/,
    ));
});

test('a tick is waiting for a kernel that takes as long to start as ZeOS, as under Bochs', () => {
  const { kernel } = tiny.bootTiny({ main: [0x40, 0xeb, 0xfd] });
  kernel.runUntil(100_000 / kernel.machine.clock.instructionsPerSecond);
  expect(kernel.pc.pics.requested).toBe(1);
});

test.each([
  [SPIN, /stopped for good with interrupts off, in sys_test[^]*at play/, true],
  [[0x40, 0xeb, 0xfd], /long been running with interrupts off, in sys_test/, false],
])('a kernel that is stuck with interrupts off gets a note: %#', (sys_test, pattern, ended) => {
  const notes = [expect.stringMatching(pattern)];
  expect(run({ user: call('test'), sys_test }, 1.2)).toEqual({ deaths: [], warnings: [], notes, ended });
});
