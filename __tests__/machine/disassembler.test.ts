import { disassemble } from '../../lib/machine/cpu/disassembler';
import { bytesOf } from './support/bare-machine';
import { Random } from './support/random';

const START = 0x100000;

function disassembled(bytes: Uint8Array, nameAt?) {
  return disassemble((address) => bytes[address - START], START, nameAt);
}

test.each([
  ['55', 'push   %ebp'],
  ['89 e5', 'mov    %esp,%ebp'],
  ['8b 44 8e fc', 'mov    -0x4(%esi,%ecx,4),%eax'],
  ['a1 00 80 10 00', 'mov    0x108000,%eax'],
  ['66 c7 00 34 12', 'movw   $0x1234,(%eax)'],
  ['83 e4 f0', 'and    $0xfffffff0,%esp'],
  ['0f b6 c4', 'movzbl %ah,%eax'],
  ['d3 20', 'shll   %cl,(%eax)'],
  ['0f 4c c1', 'cmovl  %ecx,%eax'],
  ['7e fe', 'jle    0x100000'],
  ['ff 24 85 00 10 10 00', 'jmp    *0x101000(,%eax,4)'],
  ['f3 a5', 'rep movsl %ds:(%esi),%es:(%edi)'],
  ['f0 0f b1 0a', 'lock cmpxchg %ecx,(%edx)'],
  ['f3 0f 1e fb', 'endbr32'],
  ['cd 80', 'int    $0x80'],
  ['0f 34', 'sysenter'],
  ['dd 45 08', 'fldl   0x8(%ebp)'],
  ['de f9', 'fdivrp %st,%st(1)'],
  ['ec', 'in     (%dx),%al'],
  ['d6', '(bad)'],
])('%s is %s', (hex, text) => {
  const bytes = bytesOf(hex);
  expect(disassembled(bytes)).toEqual({ text, length: bytes.length });
});

test('the target of a call has its name', () => {
  const nameAt = (address) => (address === START + 0x15 ? 'fork' : undefined);
  expect(disassembled(bytesOf('e8 10 00 00 00'), nameAt).text).toBe('call   100015 <fork>');
});

test('an instruction that cannot be read to its end is one unknown byte', () => {
  expect(disassembled(bytesOf('b8 01'))).toEqual({ text: '??', length: 1 });
});

test('any bytes give a text and a length', () => {
  const random = new Random(1);
  const results = Array.from({ length: 5000 }, (_, i) => disassembled(random.bytes(20).fill(0x0f, 0, i % 2)));
  expect(results.filter(({ text, length }) => !(length >= 1) || /undefined|NaN|\?|^$/.test(text))).toEqual(
    [],
  );
});
