/* Every integer instruction in every form. cases.ts says what the registers hold. */
import { AF, CF, OF, PF, SF, STATUS_FLAGS, ZF } from '../../../lib/machine/cpu/flags';
import { CODE } from './bare-machine';
import { AREA } from './cases';
import { expand, type Form } from './form';

/** What ~ (a suffix), %A, %C, %D and %B stand for at each size. */
const SIZES = {
  b: { A: 'al', C: 'cl', D: 'ah', B: 'bh' },
  w: { A: 'ax', C: 'cx', D: 'dx', B: 'bx' },
  l: { A: 'eax', C: 'ecx', D: 'edx', B: 'ebx' },
};

function forms(suffixes: string, undefinedFlags: number, ...patterns: string[]): Form[] {
  return [...suffixes].flatMap((suffix) =>
    patterns.flatMap(expand).map((pattern) => {
      const sized = pattern.replace(/%([ACDB])/g, (_, letter) => `%${SIZES[suffix][letter]}`);
      return { assembly: sized.replaceAll('~', suffix), undefinedFlags, operands: 'integers' };
    }),
  );
}

const TWO_OPERANDS = '[%C,%A|%D,%B|%A,%A|(%edi),%A|%C,(%esi)|$0x7e,%A|$-128,%C|$1,(%esi)]';
const WIDE_IMMEDIATE = '$0x1234,[%A|%C|(%esi)]';
const ONE_OPERAND = '[%A|%B|(%esi)]';
const CONDITIONS = 'o no b ae e ne be a s ns p np l ge le g'.split(' ');
const CONDITION = `[${CONDITIONS.join('|')}]`;
const ALL = STATUS_FLAGS;

const at = (label: number) => `$${label}f-0b+${CODE}`;
/** Stores each of the conditions that match, so that the translator's short cuts for them are tried. */
const probe = (which = /./) =>
  CONDITIONS.filter((name) => which.test(name))
    .map((name, i) => `set${name} ${i}(%edi)`)
    .join('; ');

const ARITHMETIC = [
  forms('bwl', 0, `[add|adc|sub|sbb|cmp]~ ${TWO_OPERANDS}`, `[inc|dec|neg|not]~ ${ONE_OPERAND}`),
  forms('bwl', AF, `[and|or|xor|test]~ ${TWO_OPERANDS}`),
  forms('wl', AF, `[add|adc|sub|sbb|cmp|and|or|xor|test]~ ${WIDE_IMMEDIATE}`),
  forms('bwl', 0, `[stc|clc]; [adc|sbb] %C,%A; ${probe()}`, `[add|sub|cmp] %C,%A; ${probe()}`),
  forms('bwl', 0, `[inc|dec|neg] %A; ${probe()}`, '[add|sub|adc|sbb] %C,%A; [adc %B,%D|sbb %B,%D|inc %D]'),
  forms('bwl', AF, `[and|test] %C,%A; ${probe()}`),
  forms('bwl', 0, '[xchg|xadd|cmpxchg] [%C,%A|%C,%C|%D,%C|%D,(%edi)]', 'lock [add|xadd|cmpxchg] %C,(%edi)'),
  forms('l', 0, '[nop|mov 4(%edi),%edx]; cmpxchg8b (%edi)'),
  forms('l', OF, '[daa|das]'),
  forms('l', OF | SF | ZF | PF, '[aaa|aas]'),
  forms('l', OF | AF | CF, '[aam|aad] $[10|7]'),
];

/** A division that would not fit is skipped, or made to fit. */
const MULTIPLY = [
  forms('bwl', SF | ZF | AF | PF, '[mul|imul]~ [%C|%A|(%edi)]', `[mul|imul] %C; ${probe(/^(n?o|b|ae)$/)}`),
  forms(
    'wl',
    SF | ZF | AF | PF,
    'imul [%C|(%edi)|$-3,%C|$0x1234,(%edi)],%A',
    'imul %C,%A; seto %dl; setc %bl',
  ),
  forms('bwl', ALL, 'cmp %C,%D; jae 1f; div~ [%C|(%edi)]; 1:', 'xor %D,%D; test %C,%C; jz 1f; div %C; 1:'),
  forms('b', ALL, 'cbtw; lea 1(%ecx),%ebx; cmp $1,%bl; jbe 1f; idiv~ [%C|(%edi)]; 1:'),
  forms('w', ALL, 'cwtd; lea 1(%ecx),%ebx; cmp $1,%bx; jbe 1f; idiv~ [%C|(%edi)]; 1:'),
  forms('l', ALL, 'cltd; lea 1(%ecx),%ebx; cmp $1,%ebx; jbe 1f; idiv~ [%C|(%edi)]; 1:'),
  forms('bwl', ALL, 'mov %C,%D; sar $3,%D; [nop|not %D]; lea 8(%ecx),%ebx; cmp $16,%bl; jbe 1f; idiv %C; 1:'),
];

const SHIFTS = [
  forms('bwl', AF, `[shl|shr|sar]~ $1,${ONE_OPERAND}`, `[shl|shr|sar] $1,%A; ${probe()}`),
  forms('bwl', AF | OF, '[shl|shr|sar]~ $7,[%A|(%esi)]', 'and $7,%cl; [shl|shr|sar] %cl,%A'),
  forms('bw', AF | OF | CF, '[shl|shr|sar]~ [%cl|$19],[%A|(%esi)]'),
  forms('l', AF | OF, '[shl|shr|sar]~ [%cl|$31],[%A|%C|(%esi)]'),
  forms('bwl', 0, '[shl|sar|rol|rcr] $32,%A', 'mov $32,%cl; [shr|ror|rcl] %cl,%A'),
  forms('bwl', 0, '[rol|ror|rcl|rcr]~ $1,[%A|(%esi)]', `cmp %C,%A; [rol|ror] $1,%A; ${probe()}`),
  forms('bwl', OF, '[rol|ror|rcl|rcr]~ [%cl|$8|$17],[%A|(%esi)]', 'add %C,%A; rol $3,%A; inc %D; ror $2,%B'),
  forms('wl', AF, '[shld|shrd] $1,%C,[%A|(%esi)]'),
  forms('wl', AF | OF, '[shld|shrd] $13,%C,%A', 'and $15,%cl; [shld|shrd] %cl,%D,[%A|(%esi)]'),
  forms('l', AF | OF, '[shld|shrd] %cl,%D,[%A|(%esi)]'),
];

const BITS = [
  forms('wl', OF | SF | AF | PF, '[bt|bts|btr|btc]~ [%C,%A|$5,%A|$47,(%esi)]'),
  forms(
    'wl',
    OF | SF | AF | PF,
    'movsbl %cl,%ecx; [bt|bts|btr|btc] %C,(%esi)',
    'cmp %C,%A; bt %C,%A; adc %B,%D',
  ),
  forms('wl', ALL & ~ZF, '[bsf|bsr] [%C|(%edi)],%A'),
  forms('l', 0, 'bswap [%A|%B]'),
];

const MOVES = [
  forms('bwl', 0, `mov~ ${TWO_OPERANDS}`, `mov [%A,${AREA + 127}|${AREA + 127},%A|%C,${AREA + 9}]`),
  forms('wl', 0, 'mov[z|s]b~ [%cl|%ch|(%edi)],%A', 'cmovl (%edi),%A', 'xchg %A,%B'),
  forms('l', 0, 'mov[z|s]wl [%cx|(%edi)],%A', '[cbtw|cwtl|cwtd|cltd]', 'mov %esi,%ebx; and $63,%al; xlat'),
  forms('l', 0, `cmov${CONDITION} %C,%A`, `set${CONDITION} %ah`, `j${CONDITION} 1f; not %A; 1:`),
  forms('l', 0, `{disp32} j${CONDITION} 1f; not %A; 1:`),
  forms('wl', 0, 'lea [|-4|0x12345]([%eax|%esp|%ebp|%eax,%ecx|%ebp,%eax,2|%esp,%ecx,4|,%ecx,8]),%D'),
  forms('l', 0, 'lea [|-4|0x1234]([%bx,%si|%bp,%di|%si|%bx]),%D'),
  forms(
    'l',
    AF,
    `and $7,%ecx; [add %A,|mov %A,|incl ][-3(%esi,%ecx,4)|${AREA + 99}(,%ecx,8)|%ds:4(%ebp,%ecx)]`,
  ),
  forms('l', 0, '[clc|stc|cmc|lahf|sahf|std|std; cld]', `sahf; ${probe()}`, 'add %C,%A; [cmc|lahf]'),
  forms('l', 0, '[nop|pause|endbr32|xchg %ax,%ax|nopl (%eax)|nopw %cs:0x100(%eax,%eax,1)]'),
];

const STACK = [
  forms(
    'wl',
    0,
    'push~ [%A|$-2|$0x1234|(%esi)|2(%esp)]',
    'pop~ [%A|(%esi)|2(%esp)]',
    '[pusha|popa|pushf|leave]~',
  ),
  forms('wl', 0, 'and $0xcd5,%eax; push %A; popf~'),
  forms('l', 0, '[push|pop] %esp', 'enter $12,$[0|1|3]', 'push %A; push %C; pop %D; pop %B'),
];

const JUMPS = [
  forms('l', 0, '[jmp|{disp32} jmp|call|jecxz|jcxz|loop|loope|loopne] 1f; not %A; 1:'),
  forms('l', 0, `[mov ${at(1)},%D; jmp *%D|mov ${at(1)},%D; call *%D]; not %A; 1:`),
  forms('l', 0, `movl ${at(1)},(%esi); [jmp|call] *(%esi); not %A; 1:`),
  forms('l', 0, 'call 1f; jmp 2f; 1: not %A; [ret|ret $8|repz ret]; 2:'),
];

const STRINGS = [
  forms('bwl', 0, '[cld|std]; [movs|stos|lods|cmps|scas]~'),
  forms('bwl', 0, 'and $7,%ecx; cmp %C,%A; [cld|std]; [rep movs|rep stos|rep lods|repz cmps|repnz cmps]~'),
  forms('bwl', 0, 'mov %A,8(%edi); mov $6,%ecx; [repz|repnz] scas~'),
  forms('bwl', 0, 'mov $12,%ecx; lea [1|5|-3](%esi),%edi; rep movs~'),
  forms('bwl', 0, 'mov $12,%ecx; rep stos~; sub $12,%edi; lea 4(%edi),%esi; mov $9,%cl; repz [cmps|scas]~'),
];

export const INTEGER_FORMS = [ARITHMETIC, MULTIPLY, SHIFTS, BITS, MOVES, STACK, JUMPS, STRINGS].flat(2);
