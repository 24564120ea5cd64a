import { execFileSync } from 'node:child_process';
import { disassemble } from '../../../lib/machine/cpu/disassembler';
import { bytesOf } from '../../machine/support/bare-machine';
import { recordedForms } from '../../machine/support/outcomes';
import { inFolder } from './toolchain';

/** Versions of objdump differ in their spacing, and in whether they show a shift's count of 1. */
const plain = (text) => text.trim().replace(/\s+/g, ' ').replace('$1,', '');

test('every instruction form is disassembled as objdump does it', () => {
  const code = bytesOf(
    recordedForms()
      .map(({ hex }) => hex)
      .join(''),
  );
  const options = '-D -b binary -m i386 --no-show-raw-insn code'.split(' ');
  const listing = inFolder({ code }, (cwd) => execFileSync('objdump', options, { cwd, encoding: 'utf8' }));
  const lines = [...listing.matchAll(/^ *(\w+):\t(.*)$/gm)];
  const different = lines
    .map(([, address, text]) => [text, disassemble((at) => code[at], parseInt(address, 16)).text].map(plain))
    // objdump joins fwait to the instruction after it.
    .filter(([theirs, ours]) => theirs !== ours && ours !== 'fwait');
  expect(lines.length).toBeGreaterThan(recordedForms().length);
  expect([...new Set(different.map((pair) => pair.join('  but ours is  ')))]).toEqual([]);
});
