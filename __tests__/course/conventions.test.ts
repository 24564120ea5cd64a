import { learnConventions } from '../../lib/course/conventions';
import { code, INT_80, load, makeElf } from '../support/elf';

const NUMBERS = { ecx: 1, edx: 2, ebx: 3, esi: 6, edi: 7 };
const SYSENTER = [0x0f, 0x34];

/** Moves its arguments from the stack to these registers, and makes call `number`. */
const wrapper = (number, registers, entry = INT_80) => [
  ...registers.flatMap((name, i) => [0x8b, 0x44 | (NUMBERS[name] << 3), 0x24, 4 + 4 * i]),
  ...load({ eax: number }),
  ...entry,
];

function learn(functions) {
  let address = 0x100000;
  const symbols = Object.entries(functions).map(([name, { length }]) => ({
    name,
    address: (address += length) - length,
    size: length,
  }));
  return learnConventions(makeElf([code(Object.values(functions).flat())], { symbols }));
}

test.each(['ebx ecx edx', 'edx ecx ebx', 'esi edi ebx'])(
  'wrappers show their numbers, their way in, and the registers %s',
  (order) => {
    const registers = order.split(' ');
    const { calls } = learn({
      gotoXY: wrapper(0, registers.slice(0, 2)),
      write: wrapper(9, registers, SYSENTER),
    });
    expect(calls).toEqual({
      write: { number: 9, registers, entry: 'sysenter' },
      gotoxy: { number: 0, registers, entry: 'int 0x80' },
    });
  },
);

test("a helper with a wrapper's name is passed over, and changeColor is set_color", () => {
  const { names } = learn({ setColor: wrapper(1, ['ebx']), changeColor: wrapper(2, ['ebx', 'ecx']) });
  expect(names).toEqual(['', '', 'set_color']);
});

test('a function that spins, crashes, returns or asks for an absurd number teaches nothing', () => {
  const learnt = learn({ fork: [0xeb, 0xfe], exit: [0xf4], gettime: [0xc3], getpid: wrapper(2 ** 30, []) });
  expect(learnt).toEqual({ calls: {}, registers: undefined, names: [] });
});
