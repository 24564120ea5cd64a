/* .debug_frame: how to find the caller's registers from any instruction. The CFA is ESP as it was before the call. */
import { WORD } from '../../ir/nodes';
import { counted, unsigned, words } from '../bytes';
import type { Frame } from '../frame';
import type { LinkedRoutine } from '../link';
import type { Stage } from '../machine-code';
import { EBP, ESP, type Register } from '../x86';
import { Op } from './entries';

const [NOP, ADVANCE, SAME_VALUE, DEFINE_CFA, DEFINE_CFA_BY_EXPRESSION] = [0, 4, 8, 0x0c, 0x0f];
/** These add a distance, or a register's number. */
const [ADVANCE_BY, SAVED_AT, RESTORED] = [0x40, 0x80, 0xc0];
const EIP = 8;
const [COMMON_ID, VERSION, MINUS_ONE_WORD] = [-1, 1, 0x7c];

const UNCHANGED = [0, 1, 2, 3, 5, 6, 7].flatMap((register) => [SAME_VALUE, register]);

const advance = (bytes: number): number[] =>
  bytes < 0x40 ? [ADVANCE_BY + bytes] : [ADVANCE, ...words(bytes)];
const cfaAbove = ({ code }: Register, count: number): number[] => [DEFINE_CFA, code, count * WORD];
const entry = (bytes: number[]): number[] => counted(bytes.concat(new Array(-bytes.length & 3).fill(NOP)));

function rulesFor(stage: Stage, { saved, slots }: Frame): number[] {
  return {
    framed: [...cfaAbove(EBP, 2), SAVED_AT + EBP.code, 2],
    saved: saved.flatMap(({ code }, position) => [SAVED_AT + code, ...unsigned(3 + slots + position)]),
    ready: [],
    // For `sysenter`, EBP points to a copy of itself.
    entering: [DEFINE_CFA_BY_EXPRESSION, 5, Op.registerPlus + EBP.code, 0, Op.deref, Op.plus, 2 * WORD],
    entered: cfaAbove(EBP, 2),
    left: [...cfaAbove(ESP, 1), ...[EBP, ...saved].map(({ code }) => RESTORED + code)],
  }[stage];
}

function describeFrame({ address, size, stretches, frame }: LinkedRoutine): number[] {
  const bytes = words(0, address, size);
  let last = 0;
  for (const note of stretches.flatMap(({ notes }) => notes)) {
    if (!('stage' in note)) continue;
    bytes.push(...advance(note.offset - last), ...rulesFor(note.stage, frame));
    last = note.offset;
  }
  return entry(bytes);
}

export function frameTable(routines: LinkedRoutine[]): number[] {
  const atEntry = [...cfaAbove(ESP, 1), SAVED_AT + EIP, 1, ...UNCHANGED];
  const common = entry([...words(COMMON_ID), VERSION, 0, 1, MINUS_ONE_WORD, EIP, ...atEntry]);
  return common.concat(routines.flatMap(describeFrame));
}
