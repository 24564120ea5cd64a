/* Random machine code that keeps running: loops, calls and jumps every which way, around random instructions. */
import { CODE, DATA } from './bare-machine';
import type { Random } from './random';

type Bytes = number[];

const SLOT = 24;
const NOP = 0x90;
/** eax, ecx, edx and ebx. The other registers stay pointers. */
const FREE_REGISTERS = 4;

function word(value: number): Bytes {
  return [0, 8, 16, 24].map((shift) => (value >> shift) & 0xff);
}

/** A ModRM byte and what follows it. ebp points at the boundary of the two data pages. */
function operands(random: Random, field = random.below(FREE_REGISTERS)): Bytes {
  const register = [0xc0 | (field << 3) | random.below(FREE_REGISTERS)];
  return random.pick([register, register, inMemory(random, field)]);
}

function inMemory(random: Random, field: number): Bytes {
  return random.pick([
    [0x45 | (field << 3), random.below(256)],
    [0x45 | (field << 3), 4 * random.below(16)],
    [0x05 | (field << 3), ...word(DATA + 0xff0 + random.below(32))],
  ]);
}

function calculation(random: Random): Bytes {
  const [byte, field, condition] = [random.below(256), random.below(8), random.below(16)];
  const size = random.pick([[], [], [], [0x66]]);
  return random.pick([
    () => [...size, (field << 3) | random.below(4), ...operands(random)], // add, or, adc, sbb, and, sub, xor, cmp
    () => [...size, 0x83, ...operands(random, field), byte], // the same with an immediate
    () => [...size, 0x88 | random.below(4), ...operands(random)], // mov
    () => [...size, 0xc1, ...operands(random, field === 6 ? 4 : field), byte], // shifts and rotations
    () => [...size, 0xd3, ...operands(random, field === 6 ? 4 : field)], // the same by cl
    () => [...size, 0xf7, ...operands(random, 2 + random.below(4))], // not, neg, mul, imul
    () => [...size, 0xff, ...operands(random, random.below(2))], // inc, dec
    () => [0x69, ...operands(random), ...word(random.word())], // imul
    () => [0x0f, 0x40 | condition, ...operands(random)], // cmov
    () => [0x0f, 0x90 | condition, ...operands(random, 0)], // set
    () => [0x0f, 0xba, ...operands(random, 4 | field), byte], // bt, bts, btr, btc
    () => [0x50 | random.below(FREE_REGISTERS), 0x58 | random.below(FREE_REGISTERS)], // push; pop
    () => [0x9c, 0x58 | random.below(FREE_REGISTERS)], // pushf; pop
    () => [0xdb, ...inMemory(random, 0), 0xd8, ...inMemory(random, field), 0xd9, ...inMemory(random, 3)], // fild; f...; fstp
  ])();
}

/** lea ...(%ebp),%esi; lea ...(%ebp),%edi; mov $...,%ecx; cld or std; rep movs, cmps, stos or scas */
function stringOperation(random: Random): Bytes {
  const opcode = random.pick([0xa4, 0xa4, 0xa6, 0xaa, 0xae]) | random.below(2);
  const pointers = [0x8d, 0x75, random.below(256), 0x8d, 0x7d, random.below(256)];
  return [
    ...pointers,
    0xb9,
    ...word(random.below(60)),
    random.pick([0xfc, 0xfc, 0xfd]),
    random.pick([0xf2, 0xf3]),
    opcode,
  ];
}

/** Each piece has a slot of its own, so that any piece can be jumped to. The last few are functions. */
export function randomCode(random: Random, pieces: number): Uint8Array {
  const functions = 3;
  const code = new Uint8Array((pieces + 1 + functions) * SLOT).fill(NOP);
  const place = (slot: number, bytes: Bytes, target?: number) => {
    const distance = target === undefined ? [] : word((target - slot) * SLOT - bytes.length - 4);
    const onwards = [0xeb, SLOT - bytes.length - distance.length - 2];
    code.set([...bytes, ...distance, ...onwards], slot * SLOT);
  };
  for (let slot = 0; slot < pieces; slot++) {
    const anywhere = random.below(pieces);
    const callee = pieces + 1 + random.below(functions);
    random.pick([
      () => place(slot, [...calculation(random)]),
      () => place(slot, [...calculation(random)]),
      () => place(slot, [0x0f, 0x80 | random.below(16)], anywhere), // jcc
      () => place(slot, [0xc1, 0xc0, 3, 0x05, ...word(random.word()), 0x0f, 0x88], anywhere), // rol; add; js
      () => place(slot, [0xe8], callee), // call
      () => place(slot, [0xbe, ...word(CODE + callee * SLOT), 0xff, 0xd6]), // mov $...,%esi; call *%esi
      () => place(slot, random.below(3) ? stringOperation(random) : [0xcd, 0x80]),
    ])();
  }
  place(pieces, [0xe9], 0);
  for (let i = 1; i <= functions; i++) place(pieces + i, [...calculation(random), 0xc3]);
  return code;
}
