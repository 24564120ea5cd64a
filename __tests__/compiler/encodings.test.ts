import { Condition } from '../../lib/compiler/backend/jumps';
import {
  EAX,
  EBP,
  EBX,
  ECX,
  EDI,
  EDX,
  ESI,
  ESP,
  immediate,
  X86,
  type Memory,
} from '../../lib/compiler/backend/x86';

const at = (parts): Memory => ({ kind: 'memory', offset: 0, ...parts });

function assemble(write: (code: X86) => void) {
  const code = new X86();
  write(code);
  return code.finish();
}

const hexOf = (write: (code: X86) => void) => Buffer.from(assemble(write).bytes).toString('hex');

const INSTRUCTIONS: [string, string, (code: X86) => void][] = [
  ['mov ebp, esp', '89e5', (code) => code.mov(EBP, ESP)],
  ['mov edi, -2', 'bffeffffff', (code) => code.mov(EDI, immediate(-2))],
  ['mov eax, [ebx]', '8b03', (code) => code.mov(EAX, at({ base: EBX }))],
  ['mov eax, [ebp]', '8b4500', (code) => code.mov(EAX, at({ base: EBP }))],
  ['mov ecx, [ebp-128]', '8b4d80', (code) => code.mov(ECX, at({ base: EBP, offset: -128 }))],
  ['mov ecx, [esi+128]', '8b8e80000000', (code) => code.mov(ECX, at({ base: ESI, offset: 128 }))],
  ['mov edx, [4]', '8b1504000000', (code) => code.mov(EDX, at({ offset: 4 }))],
  ['mov [edx+ecx*4], eax', '89048a', (code) => code.mov(at({ base: EDX, index: ECX, scale: 4 }), EAX)],
  ['mov eax, [esi*4+8]', '8b04b508000000', (code) => code.mov(EAX, at({ index: ESI, scale: 4, offset: 8 }))],
  [
    'mov dword ptr [eax+4], 1',
    'c7400401000000',
    (code) => code.mov(at({ base: EAX, offset: 4 }), immediate(1)),
  ],
  ['mov [ecx], al', '8801', (code) => code.movByte(at({ base: ECX }))],
  ['mov byte ptr [ecx], 44', 'c6012c', (code) => code.movByte(at({ base: ECX }), immediate(300))],
  ['movzx eax, al', '0fb6c0', (code) => code.movzx(EAX, EAX, 1)],
  [
    'movzx ecx, word ptr [eax+ebx*2]',
    '0fb70c58',
    (code) => code.movzx(ECX, at({ base: EAX, index: EBX, scale: 2 }), 2),
  ],
  ['xchg ebx, [esp]', '871c24', (code) => code.xchg(EBX, at({ base: ESP }))],
  ['add ebx, 127', '83c37f', (code) => code.arithmetic('add', EBX, immediate(127))],
  ['sub esp, 128', '81ec80000000', (code) => code.arithmetic('sub', ESP, immediate(128))],
  ['and eax, [edi]', '2307', (code) => code.arithmetic('and', EAX, at({ base: EDI }))],
  ['or [edi], esi', '0937', (code) => code.arithmetic('or', at({ base: EDI }), ESI)],
  ['xor edx, edx', '31d2', (code) => code.arithmetic('xor', EDX, EDX)],
  ['cmp eax, ecx', '39c8', (code) => code.arithmetic('cmp', EAX, ECX)],
  ['imul ecx, ecx, 80', '6bc950', (code) => code.imul(ECX, immediate(80))],
  ['imul eax, eax, 256', '69c000010000', (code) => code.imul(EAX, immediate(256))],
  ['imul eax, ebx', '0fafc3', (code) => code.imul(EAX, EBX)],
  ['shl eax, 2', 'c1e002', (code) => code.shift('shl', EAX, 34)],
  ['sar eax, cl', 'd3f8', (code) => code.shift('sar', EAX)],
  ['shr eax, cl', 'd3e8', (code) => code.shift('shr', EAX)],
  ['neg eax', 'f7d8', (code) => code.unary('neg', EAX)],
  ['div ecx', 'f7f1', (code) => code.unary('div', ECX)],
  ['idiv ecx', 'f7f9', (code) => code.unary('idiv', ECX)],
  ['setl al', '0f9cc0', (code) => code.set(Condition.Less)],
  ['push -1', '6aff', (code) => code.push(immediate(-1))],
  ['push 255', '68ff000000', (code) => code.push(immediate(255))],
  ['push dword ptr [ebp+8]', 'ff7508', (code) => code.push(at({ base: EBP, offset: 8 }))],
  ['pop edi', '5f', (code) => code.pop(EDI)],
  ['ret', 'c3', (code) => code.ret(0)],
  ['ret 260', 'c20401', (code) => code.ret(260)],
  ['int 0x80', 'cd80', (code) => code.int(0x80)],
  ['xor esi, esi', '31f6', (code) => code.mov(ESI, immediate(0))],
  ['mov eax, [4]', 'a104000000', (code) => code.mov(EAX, at({ offset: 4 }))],
  ['mov [4], eax', 'a304000000', (code) => code.mov(at({ offset: 4 }), EAX)],
  ['test ebx, ebx', '85db', (code) => code.arithmetic('cmp', EBX, immediate(0))],
  ['test al, 255', 'a8ff', (code) => code.test(255)],
  ['test eax, -1', 'a9ffffffff', (code) => code.test(-1)],
  ['inc edi', '47', (code) => code.arithmetic('add', EDI, immediate(1))],
  ['dec dword ptr [ebx]', 'ff0b', (code) => code.arithmetic('sub', at({ base: EBX }), immediate(1))],
  ['cmp eax, 128', '3d80000000', (code) => code.arithmetic('cmp', EAX, immediate(128))],
  ['lea eax, [ebx+esi]', '8d0433', (code) => code.lea(EAX, at({ base: EBX, index: ESI }))],
  ['imul eax, [ebx], 3', '6b0303', (code) => code.imul(EAX, immediate(3), at({ base: EBX }))],
  ['enter 260, 0', 'c8040100', (code) => code.enter(260)],
  ['enter 0, 0; sub esp, 65536', 'c800000081ec00000100', (code) => code.enter(65536)],
  ['xadd [edx], eax', '0fc102', (code) => code.xadd(at({ base: EDX }), EAX)],
  ['cmpxchg [edx], ecx', '0fb10a', (code) => code.cmpxchg(at({ base: EDX }), ECX)],
  ['rep stosd', 'f3ab', (code) => code.plain('repStosd')],
];

test.each(INSTRUCTIONS)('%s is %s', (_, hex, write) => expect(hexOf(write)).toBe(hex));

describe('jumps', () => {
  const nops = (code, count) => code.emit(...new Array(count).fill(0x90));
  const withoutNops = (write: (code: X86) => void) => hexOf(write).replace(/(90){3,}/g, '..');

  test.each([
    [127, '747f..'],
    [128, '0f8480000000..'],
  ])('forwards over %i bytes', (count, hex) => {
    const over = (code) => [code.jump(code, Condition.Equal), nops(code, count), code.place(code)];
    expect(withoutNops(over)).toBe(hex);
  });

  test.each([
    [126, '..eb80'],
    [127, '..e97cffffff'],
  ])('backwards over %i bytes', (count, hex) => {
    expect(withoutNops((code) => [code.place(code), nops(code, count), code.jump(code)])).toBe(hex);
  });

  test('one that grows can make another grow', () => {
    const [near, far] = [{}, {}];
    const write = (code) => {
      code.jump(near, Condition.Equal);
      code.jump(far, Condition.Less);
      nops(code, 125);
      code.place(near);
      nops(code, 3);
      code.place(far);
    };
    expect(withoutNops(write)).toBe('0f84830000000f8c80000000..');
  });

  test('an empty endless loop jumps to itself', () => {
    const [top, bottom] = [{}, {}];
    const write = (code) => [
      code.pop(EAX),
      code.jump(bottom),
      code.place(top),
      code.place(bottom),
      code.jump(top),
    ];
    expect(hexOf(write)).toBe('58ebfe');
  });

  test('a jump over a jump becomes the opposite one', () => {
    const [near, far] = [{}, {}];
    const write = (code) => {
      code.jump(near, Condition.Equal);
      code.jump(far);
      code.place(near);
      code.pop(EAX);
      code.place(far);
      code.ret(0);
    };
    expect(hexOf(write)).toBe('750158c3');
  });

  test('a jump over nothing that can run is left out', () => {
    expect(hexOf((code) => [code.jump(code), code.pop(EAX), code.place(code), code.ret(0)])).toBe('c3');
  });
});

test('an address is left to the linker, and always gets four bytes', () => {
  const name = {};
  const { bytes, relocations } = assemble((code) => [code.push(immediate(0, name)), code.call(name)]);
  expect([...bytes]).toEqual([0x68, 0, 0, 0, 0, 0xe8, 0, 0, 0, 0]);
  expect(relocations).toEqual([
    { offset: 1, name, relative: false },
    { offset: 6, name, relative: true },
  ]);
});
