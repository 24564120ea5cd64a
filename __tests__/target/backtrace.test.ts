import { DebugInfo } from '../../lib/elf/debug-info';
import { backtrace, formatBacktrace, ownFrame, programFrame } from '../../lib/target/backtrace';
import { code, makeElf, word } from '../support/elf';

const [CALLER, CALLEE, STACK, OLD_EBP] = [0x1000, 0x1010, 0x2000, 0x2040];
const RETURN = CALLER + 5;

/** `stack` is from ESP up, and ends below the return address. */
function callerOf(bytes, offset, stack, ebp, named = true) {
  const memory = new Uint8Array(0x3000);
  memory.set([0xe8, ...word(CALLEE - RETURN), 0xeb, 0xfe], CALLER);
  memory.set(bytes, CALLEE);
  const esp = STACK - 4 * stack.length;
  memory.set([...stack, RETURN].flatMap(word), esp);
  const symbols = [{ name: 'callee', address: CALLEE, size: bytes.length }];
  const info = new DebugInfo(
    makeElf([code(memory.subarray(CALLER, 0x1100), CALLER)], { symbols: named ? symbols : [] }),
  );
  const view = new DataView(memory.buffer);
  const space = {
    entry: () => 7,
    readByte: (at) => memory[at],
    readWord: (at) => (at < 0x2ffc ? view.getInt32(at, true) : undefined),
  };
  return backtrace(space, info, { eip: CALLEE + offset, esp, ebp }).slice(1);
}

// push ebp; mov ebp, esp; sub esp, 4; leave; ret
const FRAMED = [0x55, 0x89, 0xe5, 0x83, 0xec, 4, 0xc9, 0xc3];
// push ebx; push ebp; xor ebp, ebp; pop ebp; pop ebx; ret
const FRAMELESS = [0x53, 0x55, 0x31, 0xed, 0x5d, 0x5b, 0xc3];

describe.each([true, false])('the caller is found (with symbols: %s)', (named) => {
  test.each([
    ['at the first instruction', FRAMED, 0, [], OLD_EBP],
    ['within the prologue', FRAMED, 1, [OLD_EBP], OLD_EBP],
    ['in the body', FRAMED, 6, [0, OLD_EBP], STACK - 4],
    ['at the return', FRAMED, 7, [], OLD_EBP],
    ['in a wrapper without a frame', FRAMELESS, 1, [0], OLD_EBP],
    ['while EBP holds something else', FRAMELESS, 4, [OLD_EBP, 0], 0],
    ['in a function that never returns', [...FRAMED.slice(0, 6), 0xeb, 0xfe], 6, [0, OLD_EBP], STACK - 4],
  ])('%s', (_, bytes, offset, stack, ebp) => {
    expect(callerOf(bytes, offset, stack, ebp, named)).toMatchObject([
      { eip: RETURN, esp: STACK + 4, ebp: OLD_EBP },
    ]);
  });
});

const frames = (...paths) =>
  paths.map((path) => ({ eip: 0, name: 'f', source: path && { path, file: path, line: 1 } }));

test('recursion is folded, and what cannot be is cut', () => {
  const round = ['b.c', 'c.c'];
  expect(formatBacktrace(frames('a.c', ...Array(50).fill(round).flat(), 'd.c'))).toEqual([
    '  at f (a.c:1)',
    '  at f (b.c:1)',
    '  at f (c.c:1)',
    '  ... those 2 calls 49 more times',
    '  at f (d.c:1)',
  ]);
  const long = formatBacktrace(frames(...Array.from({ length: 99 }, (_, i) => `${i}.c`)));
  expect([long.length, long.at(-1)]).toEqual([24, '  at f (98.c:1)']);
});

test("the program's own frame is the first outside the library", () => {
  const all = frames(
    undefined,
    '/z/wrappers.S',
    '/z/libc.c',
    '/p/lib/libc/index.ts',
    '/z/mylibc.c',
    '/z/user.c',
  );
  expect(ownFrame(all)).toBe(all[4]);
  const entered = [{ ...all[5], inKernel: true }, ...all];
  expect([ownFrame(entered), programFrame(entered)]).toEqual([entered[0], all[4]]);
});
