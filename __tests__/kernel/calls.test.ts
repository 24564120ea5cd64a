/* Each call's rules at their edges, one instruction at a time. */
import { Errno } from '../../lib/abi/errno';
import { keystrokeNamed } from '../../lib/abi/key-names';
import { Scancode } from '../../lib/abi/scancodes';
import { Syscall } from '../../lib/abi/syscalls';
import { KernelPanic } from '../../lib/kernel/support/panic';
import { makeReport } from '../../lib/target/report';
import { checkInvariants } from '../support/invariants';
import { DATA, FIRST_FREE, Puppet } from '../support/puppet';

const { EAGAIN, EBADF, EFAULT, EINVAL, ENOMEM, ENOSYS, ESRCH } = Errno;
const CODE = 0x100000;
const PAGE = 4096;
/** Ten shared pages, a directory, a table, one page of code and twenty of data. */
const BOOT_FRAMES = 33;

let puppet;
const start = (options = {}) => (puppet = new Puppet(options));
const call = (...args) => puppet.call(1, ...args);
const keyboard = () => puppet.kernel.machine.keyboard;
const type = (...names) => {
  for (const name of names) keyboard().tap(keystrokeNamed(name));
  call('getpid');
};
const readKeys = () =>
  Array.from({ length: call('read', DATA, 600) }, (_, i) => puppet.load(1, DATA + i) & 0xff);
const write = (text) => {
  [...text].forEach((character, i) => puppet.store(1, DATA + i, character.charCodeAt(0)));
  return call('write', 1, DATA, text.length);
};

beforeEach(() => start());
afterEach(() => checkInvariants(puppet.kernel));

test.each([
  ['read', [DATA, -1], EINVAL],
  ['read', [0, 1], EFAULT],
  ['read', [CODE, 1], EFAULT],
  ['read', [FIRST_FREE - 1, 2], EFAULT],
  ['read', [DATA, 0x7fffffff], EFAULT],
  ['read', [-1, 2], EFAULT],
  ['write', [0, DATA, 1], EBADF],
  ['write', [2, DATA, 1], EBADF],
  ['write', [1, DATA, -1], EINVAL],
  ['write', [1, 0, 1], EFAULT],
  ['write', [1, 0xb8000, 1], EFAULT],
  ['write', [1, DATA - 1, 2], EFAULT],
  ['write', [1, FIRST_FREE - 1, 2], EFAULT],
  ['gotoxy', [80, 0], EINVAL],
  ['gotoxy', [-1, 0], EINVAL],
  ['gotoxy', [0, 25], EINVAL],
  ['gotoxy', [0, -1], EINVAL],
  ['set_color', [16, 0], EINVAL],
  ['set_color', [-1, 0], EINVAL],
  ['set_color', [0, 16], EINVAL],
  ['set_color', [0, -1], EINVAL],
  ['shmat', [-1, 0], EINVAL],
  ['shmat', [10, 0], EINVAL],
  ['shmat', [0, FIRST_FREE + 1], EINVAL],
  ['shmat', [0, -1], EINVAL],
  ['shmdt', [0], EINVAL],
  ['shmdt', [DATA], EINVAL],
  ['shmdt', [CODE], EINVAL],
  ['shmdt', [FIRST_FREE], EINVAL],
  ['shmdt', [-PAGE], EINVAL],
  ['shmrm', [-1], EINVAL],
  ['shmrm', [10], EINVAL],
  ['get_stats', [-1, DATA], EINVAL],
  ['get_stats', [2, DATA], ESRCH],
  ['get_stats', [1, CODE], EFAULT],
  ['get_stats', [1, FIRST_FREE - 27], EFAULT],
  ['set_keyboard_mode', [2], EINVAL],
  ['nvram_get', [32], EINVAL],
  ['nvram_get', [-1], EINVAL],
  ['nvram_set', [32, 0], EINVAL],
  ['nvram_set', [0, -1], EINVAL],
])('%s%j fails with errno %i, and changes nothing', (name, args, errno) => {
  const { screen, attributes, framesFree } = makeReport(puppet.kernel);
  expect(call(name, ...args)).toBe(-errno);
  expect(makeReport(puppet.kernel)).toMatchObject({ screen, attributes, framesFree });
});

test('the calls have the numbers that programs are built with', () => {
  const numbers = Object.entries(Syscall).filter(([, number]) => typeof number === 'number');
  expect(numbers.map((entry) => entry.join(' ')).join(', ')).toBe(
    'exit 1, fork 2, read 3, write 4, gotoxy 5, set_color 6, shmat 7, shmdt 8, shmrm 9, gettime 10, yield 13, ' +
      'getpid 20, block 21, unblock 22, get_stats 35, wait_frame 64, set_keyboard_mode 65, nvram_get 66, ' +
      'nvram_set 67, get_mouse 68, set_voice 69, get_steering 70',
  );
});

test('every other number is ENOSYS, with one warning each and not without end', () => {
  const others = [0, 0, -1, 2 ** 31, ...Array(300).keys()].filter((number) => !(number in Syscall));
  expect(new Set(others.map((number) => call(number)))).toEqual(new Set([-ENOSYS]));
  expect(puppet.kernel.journal.warnings.slice(0, 2)).toEqual([
    expect.stringMatching(/^call 0 /),
    expect.stringMatching(/^call -1 /),
  ]);
  expect(puppet.kernel.journal.warnings).toHaveLength(20);
});

test('NVRAM starts empty and keeps what is stored', () => {
  expect([call('nvram_get', 31), call('nvram_set', 31, 0x7fffffff), call('nvram_get', 31)]).toEqual([
    0, 0, 0x7fffffff,
  ]);
});

describe('the console', () => {
  const report = () => makeReport(puppet.kernel);

  test('starts at (0, 0), green on black, and a colour affects later writes only', () => {
    expect(write('a')).toBe(1);
    call('set_color', 14, 9);
    write('b');
    expect(report().screen[0]).toBe('ab'.padEnd(80));
    expect(report().attributes[0].slice(0, 2)).toEqual([0x02, 0x9e]);
  });

  test('goes to the next row at a newline or column 80, and from row 24 to row 0 without scrolling', () => {
    call('gotoxy', 78, 23);
    write('abc\nd');
    expect([23, 24, 0].map((y) => report().screen[y].trim())).toEqual(['ab', 'c', 'd']);
  });

  test('draws every other byte as a glyph', () => {
    write('\x1b\r\t\b\x07\0\xdb');
    expect(report().screen[0].trimEnd()).toBe('←♪○◘• █');
  });

  test('has one cursor and colour for all processes', () => {
    puppet.call(call('fork'), 'gotoxy', 5, 5);
    puppet.call(1001, 'set_color', 1, 2);
    write('x');
    expect([report().screen[5][5], report().attributes[5][5]]).toEqual(['x', 0x21]);
  });

  test('takes text from code, and from across two pages whose frames are apart', () => {
    expect(call('write', 1, CODE, 1)).toBe(1);
    call('shmat', 0, 0);
    puppet.store(1, FIRST_FREE - 2, 0x64636261);
    call('write', 1, FIRST_FREE - 2, 4);
    expect(report().screen[0].trimEnd()).toBe('═abcd');
  });
});

describe('keys', () => {
  test('are ASCII, Shift counts, and arrows are digits', () => {
    type('a', 'A', '!', '1', 'space', 'enter', 'esc', 'backspace', 'up', 'left', 'right', 'down', 'ctrl');
    expect(String.fromCharCode(...readKeys())).toBe('aA!1 \n\x1b\b8462');
  });

  test('Shift holds until both Shift keys are up', () => {
    keyboard().press(Scancode.LeftShift);
    keyboard().press(Scancode.RightShift);
    keyboard().release(Scancode.LeftShift);
    type('a');
    keyboard().release(Scancode.RightShift);
    type('a');
    expect(String.fromCharCode(...readKeys())).toBe('Aa');
  });

  test('are scancodes in mode 1, with releases and the prefix of arrows', () => {
    call('set_keyboard_mode', 1);
    type('a', 'left');
    expect(readKeys()).toEqual([0x1e, 0x9e, 0xe0, 0x4b, 0xe0, 0xcb]);
  });

  test('that are waiting survive a change of mode', () => {
    type('left');
    call('set_keyboard_mode', 1);
    expect(readKeys()).toEqual([0xe0, 0x4b, 0xe0, 0xcb]);
    type('B');
    call('set_keyboard_mode', 0);
    expect(readKeys()).toEqual([66]);
  });

  test('beyond 256 are dropped and counted, and the buffer wraps round', () => {
    type(...'z'.repeat(100));
    readKeys();
    type(...'ab'.repeat(128), ...'ccc');
    expect(String.fromCharCode(...readKeys())).toBe('ab'.repeat(128));
    expect(makeReport(puppet.kernel).keysDropped).toBe(3);
  });

  test('a full buffer never parts an arrow from its prefix', () => {
    call('set_keyboard_mode', 1);
    for (let i = 0; i < 255; i++) keyboard().press(Scancode.A);
    type('left');
    expect(readKeys()).toHaveLength(255);
  });

  test('are not lost to a bad buffer, and read takes no more than it is asked for', () => {
    type('a', 'b');
    expect([call('read', FIRST_FREE - 1, 2), call('read', DATA, 0), call('read', DATA, 1)]).toEqual([
      -EFAULT,
      0,
      1,
    ]);
    expect([puppet.load(1, DATA), readKeys(), readKeys()]).toEqual([97, [98], []]);
  });

  test('are not lost when their reader dies for want of a frame', () => {
    start({ frames: BOOT_FRAMES + 2 });
    type('a');
    puppet.call(call('fork'), 'read', DATA, 1);
    expect(puppet.kernel.journal.deaths[0].message).toMatch(
      /^PID 1001 killed: out of memory.* 0x108000 at EIP 0x100000/,
    );
    expect(readKeys()).toEqual([97]);
  });
});

describe('shmat', () => {
  test.each([0, DATA, CODE, 0x1000, 0xff000, 0x80000000, 0xfffff000])(
    'gives the lowest free page for %i',
    (wish) => {
      expect(call('shmat', 0, wish)).toBe(FIRST_FREE);
    },
  );

  test('grants any free user page, and finds holes again', () => {
    expect([0x7ffff000, 0x101000, FIRST_FREE + PAGE].map((at) => call('shmat', 0, at))).toEqual([
      0x7ffff000, 0x101000, 0x11d000,
    ]);
    expect([call('shmat', 0, 0), call('shmat', 0, 0)]).toEqual([0x11c000, 0x11e000]);
    expect([call('shmdt', 0x11d001), call('shmdt', 0x11d000), call('shmdt', 0x101000)]).toEqual([
      -EINVAL,
      0,
      0,
    ]);
    expect(call('shmat', 0, 0)).toBe(0x11d000);
  });

  test('is ENOMEM when a new table finds no frame, and shmdt gives a table back', () => {
    start({ frames: BOOT_FRAMES + 1 });
    expect([call('shmat', 0, 0x400000), call('shmat', 0, 0x800000)]).toEqual([0x400000, -ENOMEM]);
    call('shmdt', 0x400000);
    expect(call('shmat', 0, 0x800000)).toBe(0x800000);
  });
});

describe('the TLB is flushed', () => {
  test('by fork, or the parent would write into the page of its child', () => {
    puppet.store(1, DATA, 1);
    call('fork');
    puppet.store(1, DATA, 2);
    expect(puppet.load(1001, DATA)).toBe(1);
  });

  test('by a copy, or the writer would go on reading the old frame', () => {
    call('fork');
    type('a');
    expect(puppet.load(1, DATA)).toBe(0);
    call('read', DATA, 1);
    expect(puppet.load(1, DATA)).toBe(97);
  });

  test('by shmdt, or the page would stay within reach', () => {
    puppet.store(1, call('shmat', 0, 0), 1);
    call('shmdt', FIRST_FREE);
    expect(puppet.load(1, FIRST_FREE)).toBeUndefined();
  });
});

describe('fork', () => {
  test('copies tables only', () => {
    const [{ frames }, { counters }] = [puppet.kernel.mm, puppet.kernel.journal];
    const before = frames.free;
    call('fork');
    expect([before - frames.free, counters.pagesCopied]).toEqual([2, 0]);
  });

  test('with --fork copy copies every data page, and nothing faults later', () => {
    start({ fork: 'copy' });
    puppet.store(call('fork'), DATA, 1);
    expect(makeReport(puppet.kernel)).toMatchObject({ pagesCopied: 20, faults: { cow: 0 } });
    expect(puppet.load(1, DATA)).toBe(0);
  });

  test('is ENOMEM with no slot, counting idle, and works again once one is free', () => {
    expect(Array.from({ length: 9 }, () => call('fork'))).toEqual([
      1001,
      1002,
      1003,
      1004,
      1005,
      1006,
      1007,
      1008,
      -ENOMEM,
    ]);
    puppet.call(1003, 'exit');
    expect(call('fork')).toBe(1009);
  });

  test('is EAGAIN with no frame, and leaves the pages writable', () => {
    start({ frames: BOOT_FRAMES + 1 });
    expect(call('fork')).toBe(-EAGAIN);
    puppet.store(1, DATA, 1);
    expect(makeReport(puppet.kernel)).toMatchObject({ framesFree: 1, faults: { cow: 0, fatal: 0 } });
  });

  test("a frame's last user keeps it", () => {
    puppet.store(call('fork'), DATA, 1);
    puppet.store(1, DATA, 2);
    expect(makeReport(puppet.kernel)).toMatchObject({ pagesCopied: 1, faults: { cow: 2 } });
  });

  test('a store across two pages copies both', () => {
    puppet.store(call('fork'), DATA + PAGE - 2, 0x11223344);
    expect([1001, 1].map((pid) => puppet.load(pid, DATA + PAGE - 2))).toEqual([0x11223344, 0]);
    expect(puppet.kernel.journal.counters.pagesCopied).toBe(2);
  });

  test('a read that finds no key copies nothing', () => {
    call('fork');
    expect([call('read', DATA, 3 * PAGE), puppet.kernel.journal.counters.cowFaults]).toEqual([0, 0]);
  });
});

test("a bug of the kernel's own is a panic that names its cause", () => {
  expect(() => puppet.kernel.mm.frames.release(1000)).toThrow(KernelPanic);
  expect(() => puppet.kernel.mm.frames.retain(1000)).toThrow('frame 1000 is free');
});

describe('block and unblock', () => {
  const stateOf = (pid) => puppet.kernel.processes.find(pid).state;

  test('an unblock wakes a child, or is kept for its next block', () => {
    const child = call('fork');
    puppet.call(child, 'block');
    expect(stateOf(child)).toBe('blocked');
    expect([call('unblock', child), stateOf(child), call('unblock', child)]).toEqual([0, 'ready', 0]);
    expect([puppet.call(child, 'block'), stateOf(child)]).toEqual([0, 'running']);
    puppet.call(child, 'block');
    expect(stateOf(child)).toBe('blocked');
  });

  test('only a parent may unblock', () => {
    const [first, second] = [call('fork'), call('fork')];
    const results = [second, 1, first, 0, 77].map((pid) => puppet.call(first, 'unblock', pid));
    expect(results).toEqual(Array(5).fill(-ESRCH));
  });

  test('a warning says when nobody is left to unblock, and a step still returns', () => {
    call('block');
    puppet.kernel.step();
    expect(puppet.kernel.journal.warnings).toEqual([
      expect.stringContaining('every process sleeps in block'),
    ]);
  });
});

test('get_mouse turns the mouse on, and counts a click that is over', () => {
  const { mouse } = puppet.kernel.machine;
  expect([call('get_mouse', CODE), mouse.wanted]).toEqual([-EFAULT, false]);
  mouse.moveTo(200, 7);
  mouse.setButton(true);
  mouse.setButton(false);
  expect([call('get_mouse', DATA), mouse.wanted]).toEqual([0, true]);
  expect([0, 4, 8, 12, 16].map((at) => puppet.load(1, DATA + at))).toEqual([79, 7, 0, 1, 1]);
});

test('set_voice holds a note, and refuses what the device lacks', () => {
  const wrong = [
    [4, 440, 1],
    [-1, 440, 1],
    [0, 20001, 1],
    [0, 440, 16],
  ];
  expect(wrong.map((args) => call('set_voice', ...args))).toEqual(Array(4).fill(-EINVAL));
  expect([call('set_voice', 3, 20000, 15), puppet.kernel.machine.sound.voices[3]]).toEqual([
    0,
    { hertz: 20000, volume: 15 },
  ]);
});
