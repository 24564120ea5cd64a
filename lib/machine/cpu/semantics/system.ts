/* Instructions that enter the kernel or ask about the machine. They always run as single steps. */
import { Condition } from '../flags';
import { Register } from '../registers';
import type { Emitter, Semantics } from './emitter';
import { type Expression, unsigned } from './source';

const BREAKPOINT_VECTOR = '3';
const OVERFLOW_VECTOR = '4';

/** Unlike a fault, this lets the instruction finish. */
function enterKernel(out: Emitter, trap: Expression): void {
  out.line(`cpu.trap = ${trap};`);
}

function interrupt(out: Emitter, vector: Expression): void {
  enterKernel(out, `INTERRUPTS[${vector}]`);
}

const rdtsc: Semantics = (out) => {
  const time = out.keep('cpu.time + cpu.retired');
  out.register(Register.eax).set(`${time} | 0`);
  out.register(Register.edx).set(`${time} / 0x100000000 | 0`);
};

const VENDOR = ['ZeOS', ' i68', '6 JS'].map((text) =>
  [...text].reduceRight((word, letter) => (word << 8) | letter.charCodeAt(0), 0),
);
const FAMILY_6 = 0x600;
/** FPU, TSC, CX8, SEP and CMOV. */
const FEATURES = 0x8911;

/** What each register gets for leaf 0, and for any other. */
const IDENTITY = [
  [Register.eax, 1, FAMILY_6],
  [Register.ebx, VENDOR[0], 0],
  [Register.edx, VENDOR[1], FEATURES],
  [Register.ecx, VENDOR[2], 0],
];

const cpuid: Semantics = (out) => {
  const leaf = out.keep(out.slot(Register.eax));
  for (const [number, first, other] of IDENTITY)
    out.register(number).set(`${leaf} === 0 ? ${first} : ${other}`);
};

export const SYSTEM = {
  int: (out, { operands: [vector] }) => interrupt(out, unsigned(out.read(vector), 1)),
  int3: (out) => interrupt(out, BREAKPOINT_VECTOR),
  into: (out) => out.when(out.holds(Condition.o), () => interrupt(out, OVERFLOW_VECTOR)),
  sysenter: (out) => enterKernel(out, 'SYSENTER'),
  rdtsc,
  cpuid,
} satisfies Record<string, Semantics>;
