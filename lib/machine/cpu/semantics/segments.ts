/* Every segment register holds the flat segment that ZeOS gives ring 3, and can hold no other. */
import { type Instruction, Segment } from '../decoding/instruction';
import type { Emitter } from './emitter';
import type { Expression } from './source';

const USER_CS = 0x23;
const USER_DS = 0x2b;

export function selectorIn(segment: Segment): Expression {
  return `${segment === Segment.cs ? USER_CS : USER_DS}`;
}

/** A trap that names the instruction's bytes. */
export function refusal(out: Emitter, kind: 'invalid' | 'privileged', { bytes }: Instruction): Expression {
  return `{ kind: '${kind}Instruction', bytes: [${bytes.map((byte) => out.constant(byte)).join(', ')}] }`;
}

export function loadSegment(
  out: Emitter,
  instruction: Instruction,
  segment: Segment,
  selector: Expression,
): void {
  if (segment === Segment.cs) out.faultIf('1', refusal(out, 'invalid', instruction));
  else out.faultIf(`(${selector} & 0xffff) !== ${USER_DS}`, refusal(out, 'privileged', instruction));
}
