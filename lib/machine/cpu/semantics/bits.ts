/* Testing, finding and reordering bits. */
import type { Instruction } from '../decoding/instruction';
import { CF } from '../flags';
import { bitsIn } from '../sizes';
import type { Emitter, Place, Semantics } from './emitter';
import { bit, type Expression, unsigned } from './source';

/** A bit number in a register is signed, and may reach far beyond the word that the operand names. */
function wordWithBit(
  out: Emitter,
  instruction: Instruction,
  index: Expression,
  access: 'read' | 'write',
): Place {
  const { operands, size } = instruction;
  if (operands[0].kind !== 'memory' || operands[1].kind === 'immediate')
    return out.place(operands[0], access);
  const address = `${out.address(operands[0])} + (${index} >> 3 & ${-size}) | 0`;
  return out.spanAt(address, size, access)(0, size);
}

function bitTest(change?: '|' | '& ~' | '^'): Semantics {
  return (out, instruction) => {
    const index = out.read(instruction.operands[1]);
    const place = wordWithBit(out, instruction, index, change ? 'write' : 'read');
    const position = out.keep(`${index} & ${bitsIn(instruction.size) - 1}`);
    out.changeFlags(CF, bit(place.value, position));
    if (change) place.set(`${place.value} ${change} (1 << ${position})`);
  };
}

/** `isolate` makes the wanted bit the highest. With no bit set, the destination stays as it is. */
function bitScan(isolate: (value: Expression) => Expression): Semantics {
  return (out, { operands: [destination, source], size }) => {
    const value = out.read(source);
    out.setResultFlags(size, value);
    out.when(`${value} !== 0`, () =>
      out.place(destination).set(`31 - clz32(${isolate(unsigned(value, size))})`),
    );
  };
}

const bswap: Semantics = (out, { operands: [operand] }) => {
  const value = out.read(operand);
  out
    .place(operand)
    .set(`${value} << 24 | (${value} & 0xff00) << 8 | ${value} >> 8 & 0xff00 | ${value} >>> 24`);
};

export const BITS = {
  bt: bitTest(),
  bts: bitTest('|'),
  btr: bitTest('& ~'),
  btc: bitTest('^'),
  bsf: bitScan((value) => `${value} & -${value}`),
  bsr: bitScan((value) => value),
  bswap,
};
