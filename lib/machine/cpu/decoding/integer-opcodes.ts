/*
 * Every encoding of every integer instruction, as 'opcode: operands', the destination first.
 *
 * After the opcode's bytes
 *   +w     the next opcode too: this one works on bytes, that one on words (32 bits, or 16 after a 66 prefix)
 *   +r     8 opcodes, one for each register          +cc    16 opcodes, one for each condition
 *   /n     only when the ModRM byte's middle field is n   -nn    every opcode up to nn
 *
 * Operands, of the instruction's size unless a size in bytes follows, as in E1
 *   E  register or memory, from ModRM     G  register, from ModRM's middle field    M  like E, memory only
 *   Z  register, from the opcode          A  the accumulator                        O  memory at an address
 *   I  immediate                          Is one byte, sign-extended                J  target of a jump
 *   X  memory at esi                      Y  memory at edi                          S  segment, from ModRM
 *   one, cl, dx, es...  just that
 */
export const INTEGER_OPCODES = {
  add: ['00+w: E G', '02+w: G E', '04+w: A I', '80+w/0: E I', '82+w/0: E Is'],
  or: ['08+w: E G', '0A+w: G E', '0C+w: A I', '80+w/1: E I', '82+w/1: E Is'],
  adc: ['10+w: E G', '12+w: G E', '14+w: A I', '80+w/2: E I', '82+w/2: E Is'],
  sbb: ['18+w: E G', '1A+w: G E', '1C+w: A I', '80+w/3: E I', '82+w/3: E Is'],
  and: ['20+w: E G', '22+w: G E', '24+w: A I', '80+w/4: E I', '82+w/4: E Is'],
  sub: ['28+w: E G', '2A+w: G E', '2C+w: A I', '80+w/5: E I', '82+w/5: E Is'],
  xor: ['30+w: E G', '32+w: G E', '34+w: A I', '80+w/6: E I', '82+w/6: E Is'],
  cmp: ['38+w: E G', '3A+w: G E', '3C+w: A I', '80+w/7: E I', '82+w/7: E Is'],
  test: ['84+w: E G', 'A8+w: A I', 'F6+w/0: E I'],
  inc: ['40+r: Z', 'FE+w/0: E'],
  dec: ['48+r: Z', 'FE+w/1: E'],
  not: ['F6+w/2: E'],
  neg: ['F6+w/3: E'],
  xadd: ['0F C0+w: E G'],
  cmpxchg: ['0F B0+w: E G'],
  cmpxchg8b: ['0F C7/1: M8'],

  mul: ['F6+w/4: E'],
  imul: ['F6+w/5: E', '0F AF: G E', '69: G E I', '6B: G E Is'],
  div: ['F6+w/6: E'],
  idiv: ['F6+w/7: E'],

  daa: ['27'],
  das: ['2F'],
  aaa: ['37'],
  aas: ['3F'],
  aam: ['D4: I1'],
  aad: ['D5: I1'],

  rol: ['C0+w/0: E I1', 'D0+w/0: E one', 'D2+w/0: E cl'],
  ror: ['C0+w/1: E I1', 'D0+w/1: E one', 'D2+w/1: E cl'],
  rcl: ['C0+w/2: E I1', 'D0+w/2: E one', 'D2+w/2: E cl'],
  rcr: ['C0+w/3: E I1', 'D0+w/3: E one', 'D2+w/3: E cl'],
  shl: ['C0+w/4: E I1', 'D0+w/4: E one', 'D2+w/4: E cl'],
  shr: ['C0+w/5: E I1', 'D0+w/5: E one', 'D2+w/5: E cl'],
  sar: ['C0+w/7: E I1', 'D0+w/7: E one', 'D2+w/7: E cl'],
  shld: ['0F A4: E G I1', '0F A5: E G cl'],
  shrd: ['0F AC: E G I1', '0F AD: E G cl'],

  bt: ['0F A3: E G', '0F BA/4: E I1'],
  bts: ['0F AB: E G', '0F BA/5: E I1'],
  btr: ['0F B3: E G', '0F BA/6: E I1'],
  btc: ['0F BB: E G', '0F BA/7: E I1'],
  bsf: ['0F BC: G E'],
  bsr: ['0F BD: G E'],
  bswap: ['0F C8+r: Z'],

  mov: [
    ...['88+w: E G', '8A+w: G E', 'A0+w: A O', 'A2+w: O A'],
    ...['B0+r: Z1 I1', 'B8+r: Z I', 'C6+w/0: E I', '8C: E S', '8E: S E'],
  ],
  movzx: ['0F B6: G E1', '0F B7: G E2'],
  movsx: ['0F BE: G E1', '0F BF: G E2'],
  cmov: ['0F 40+cc: G E'],
  set: ['0F 90+cc: E1'],
  lea: ['8D: G M'],
  xchg: ['86+w: E G', '90+r: Z A'],
  xlat: ['D7'],
  cwde: ['98'],
  cdq: ['99'],

  push: [
    ...['50+r: Z', 'FF/6: E', '68: I', '6A: Is'],
    ...['06: es', '0E: cs', '16: ss', '1E: ds', '0F A0: fs', '0F A8: gs'],
  ],
  pop: ['58+r: Z', '8F/0: E', '07: es', '17: ss', '1F: ds', '0F A1: fs', '0F A9: gs'],
  pusha: ['60'],
  popa: ['61'],
  pushf: ['9C'],
  popf: ['9D'],
  enter: ['C8: I2 I1'],
  leave: ['C9'],

  jmp: ['EB: J1', 'E9: J', 'FF/4: E'],
  j: ['70+cc: J1', '0F 80+cc: J'],
  loopne: ['E0: J1'],
  loope: ['E1: J1'],
  loop: ['E2: J1'],
  jecxz: ['E3: J1'],
  call: ['E8: J', 'FF/2: E'],
  ret: ['C3', 'C2: I2'],

  movs: ['A4+w: Y X'],
  cmps: ['A6+w: X Y'],
  stos: ['AA+w: Y A'],
  lods: ['AC+w: A X'],
  scas: ['AE+w: A Y'],

  cmc: ['F5'],
  clc: ['F8'],
  stc: ['F9'],
  cli: ['FA'],
  sti: ['FB'],
  cld: ['FC'],
  std: ['FD'],
  sahf: ['9E'],
  lahf: ['9F'],

  nop: ['90', '0F 18-1F: E'],
  endbr32: ['0F 1E FB'],
  int3: ['CC'],
  int: ['CD: I1'],
  into: ['CE'],
  sysenter: ['0F 34'],
  rdtsc: ['0F 31'],
  cpuid: ['0F A2'],
};

/** What only ring 0 may do. */
export const PRIVILEGED_OPCODES = {
  hlt: ['F4'],
  in: ['E4+w: A I1', 'EC+w: A dx'],
  out: ['E6+w: I1 A', 'EE+w: dx A'],
  ins: ['6C+w: Y dx'],
  outs: ['6E+w: dx X'],
  lldt: ['0F 00/2: E2'],
  ltr: ['0F 00/3: E2'],
  lgdt: ['0F 01/2: M6'],
  lidt: ['0F 01/3: M6'],
  lmsw: ['0F 01/6: E2'],
  invlpg: ['0F 01/7: M6'],
  clts: ['0F 06'],
  invd: ['0F 08'],
  wbinvd: ['0F 09'],
  movcr: ['0F 20: E C', '0F 22: C E'],
  movdr: ['0F 21: E D', '0F 23: D E'],
  wrmsr: ['0F 30'],
  rdmsr: ['0F 32'],
  rdpmc: ['0F 33'],
  sysexit: ['0F 35'],
};

/** These need descriptor tables, which only a kernel in machine code has. Without one they are invalid. */
export const SEGMENT_OPCODES = {
  ljmp: ['EA: I I2', 'FF/5: M6'],
  lcall: ['9A: I I2', 'FF/3: M6'],
  lret: ['CB', 'CA: I2'],
  iret: ['CF'],
  les: ['C4: G M6'],
  lds: ['C5: G M6'],
  lss: ['0F B2: G M6'],
  lfs: ['0F B4: G M6'],
  lgs: ['0F B5: G M6'],
  sldt: ['0F 00/0: E'],
  str: ['0F 00/1: E'],
  sgdt: ['0F 01/0: M6'],
  sidt: ['0F 01/1: M6'],
  smsw: ['0F 01/4: E'],
  bound: ['62: G M8'],
};

/** These do not run. They are listed so that the message can give all the bytes of one. */
export const INVALID_OPCODES = {
  ud2: ['0F 0B'],
  '(bad)': [
    '63: E',
    // MMX and SSE.
    ...['0F 10-17: E', '0F 28-2F: E', '0F 50-6F: E', '0F 70-73: E I1', '0F 74-76: E', '0F 7C-7F: E'],
    ...['0F AE: E', '0F B8: E', '0F C2: E I1', '0F C3: E', '0F C4-C6: E I1', '0F D0-FE: E'],
  ],
};
