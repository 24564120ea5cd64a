/* Every x87 instruction in every form. cases.ts says what the registers hold. */
import { STATUS_FLAGS } from '../../../lib/machine/cpu/flags';
import { expand, type Form } from './form';

/** The macros that the forms use. */
export const X87_MACROS = `
  # Starts with the precision of doubles and a rounding mode, st(0) = (%esi) and st(1) = (%edi).
  .macro begin rounding=0
    fninit; movw $0x27f + 0x400 * \\rounding, 8(%edi); fldcw 8(%edi); fldl (%edi); fldl (%esi)
  .endm
  # Pops st(0) to memory.
  .macro result to=(%esi), format=l
    fstp\\format \\to
  .endm
  .macro results format=l
    result (%esi), \\format; result (%edi), \\format
  .endm
  # Makes quiet NaNs of both doubles, with whatever signs and payloads they have.
  .macro nans
    orl $0x7ff80000,4(%esi); orl $0x7ff80000,4(%edi); begin
  .endm
  # The condition codes and the top of the stack.
  .macro codes mask=0x7d00
    fnstsw %ax; and $\\mask, %eax
  .endm
  # Skips to the label 8 unless |st(0)| < 1.
  .macro small
    fld %st; fabs; fld1; fucomip %st(1); fstp %st; jbe 8f
  .endm
`;

function forms(operands: Form['operands'], undefinedFlags: number, ...patterns: string[]): Form[] {
  return patterns.flatMap(expand).map((assembly) => ({ assembly, undefinedFlags, operands }));
}

const OPERATION = '[add|mul|sub|subr|div|divr]';
const ROUNDING = '[0|1|2|3]';

export const X87_FORMS = [
  forms(
    'doubles',
    STATUS_FLAGS,
    `begin; f${OPERATION}[ %st(1),%st| %st,%st(1)|l (%edi)]; results`,
    `begin; f${OPERATION}p; result`,
    `begin; fsts 8(%edi); f${OPERATION}s 8(%edi); results`,
    'begin; [fchs|fabs|fsqrt|fxch|fld %st(1)|fst %st(1)|fld1; fstp %st(2)|fnop|fwait]; results',
    'begin; [fld1|fldz|fldpi|fldl2t|fldl2e|fldlg2|fldln2|fsts (%esi); flds (%esi)]; results',
    'begin; [fincstp; fdecstp|fld1; ffreep %st|fld1; ffree %st; fincstp]; results',
    'begin; result (%esi), t; fldt (%esi); results',
    `begin ${ROUNDING}; [frndint; result|result (%esi), s|result (%esi), t]`,
    `begin ${ROUNDING}; [fists|fistl|fistps|fistpl|fistpll|fisttps|fisttpl|fisttpll|fbstp] (%esi); codes 0x3800`,
    'begin; [fcom|fcomp|fucom|fucomp|fcompp|fucompp|ftst|fcoml (%edi)|fcompl (%edi)]; codes',
    'begin; fsts 8(%edi); [fcoms|fcomps] 8(%edi); codes',
    'begin; [nop|ffree %st]; fxam; codes',
    'begin; cmp %ecx,%eax; fcmov[b|e|be|u|nb|ne|nbe|nu] %st(1),%st; results',
    'begin; fnstcw (%esi); fnclex; fnstsw (%edi)',
    'begin; fnstenv (%esi); fninit; fldenv (%esi); fnstcw (%edi); codes; movl $0,12(%esi); movl $0,16(%esi); movl $0,20(%esi); movl $0,24(%esi)',
    'begin; fnsave -2000(%esi); fld1; frstor -2000(%esi); results',
    // Libraries round these differently, so they are compared as floats.
    'begin; small; [fsin|fcos|fptan|fsincos|f2xm1]; results s; 8:',
    'begin; [fpatan|fyl2x]; result (%esi), s',
    'begin; small; fmul %st; fmul %st; fmul %st; fmul %st; fmul %st; fldpi; fxch; fyl2xp1; result (%esi), s; 8:',
    'begin; fxtract; results',
    'begin; fxch; fistps 8(%edi); andw $63,8(%edi); filds 8(%edi); fxch; fscale; result',
    'begin; 1: [fprem|fprem1]; fnstsw %ax; sahf; jp 1b; xor %eax,%eax; results',
  ),
  forms(
    'doubles',
    0,
    'begin; [fcomi|fcomip|fucomi|fucomip] %st(1); seta %al; setp %cl; setne %dl; pushf; andl $0x45,(%esp); popf',
  ),
  forms(
    'integers',
    STATUS_FLAGS,
    `begin; fildl (%esi); fi${OPERATION}[s|l] (%edi); result`,
    'begin; fildl (%esi); [ficom|ficomp][s|l] (%edi); codes',
    'begin; [filds|fildl|fildll] (%esi); result',
    // Compilers copy 64-bit integers through the stack, so no bit may be lost.
    'begin; fildll (%esi); [nop|fld %st|fxch; fxch|fchs|fabs|fstpt (%esi); fldt (%esi)]; fistpll (%edi)',
    // What casts from 64-bit integers are made of. They round only once.
    `begin ${ROUNDING}; movl %eax,4(%esi); movl %ecx,(%esi); fildll (%esi); result (%esi), [s|l]`,
    'fninit; movl %eax,4(%esi); movl %ecx,(%esi); fildll (%esi); movl $0x5f800000,(%edi); fadds (%edi); result (%esi), [s|l|t]',
    'fninit; fildll (%esi); fildll (%edi); [faddp|fsubp]; result (%esi), t',
    `nans; f${OPERATION}[ %st(1),%st|l (%edi)]; results`,
    'nans; [nop|fchs|fabs|fsqrt|frndint|fld1; fmulp|fld1; fsubp|fsts (%esi); flds (%esi)|fstpt (%esi); fldt (%esi)]; results',
    'nans; fld1; [fscale|fprem|fpatan]; result',
    'nans; fxam; codes',
    'nans; result (%esi), [s|t]',
    'begin; fildl (%esi); fbstp (%edi); fbld (%edi); result',
    'begin; fildl (%edi); fildl (%esi); fprem; jecxz 8f; codes 0x4700; 8: result',
  ),
].flat();
