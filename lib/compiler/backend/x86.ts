/* The instructions that the compiler uses, and their encodings. Operands come in Intel's order: target first. */
import { Assembler } from './assembler';
import { fitsInByte, halves } from './bytes';
import type { Condition } from './jumps';
import type { LinkName } from './machine-code';

export type Register = { kind: 'register'; code: number };
/** `value`, plus the value of `name`. */
type Immediate = { kind: 'immediate'; value: number; name?: LinkName };
/** The memory at `base + index * scale + offset`, plus the address of `name`. */
export type Memory = {
  kind: 'memory';
  base?: Register;
  index?: Register;
  scale?: number;
  offset: number;
  name?: LinkName;
};
export type Location = Register | Memory;
export type Operand = Location | Immediate;

export const [EAX, ECX, EDX, EBX, ESP, EBP, ESI, EDI] = [0, 1, 2, 3, 4, 5, 6, 7].map((code): Register => ({
  kind: 'register',
  code,
}));
export const immediate = (value: number, name?: LinkName): Immediate => ({ kind: 'immediate', value, name });

/** Each family shares its opcodes, and these numbers tell its members apart. */
const ARITHMETIC = { add: 0, or: 1, and: 4, sub: 5, xor: 6, cmp: 7 };
const SHIFTS = { shl: 4, shr: 5, sar: 7 };
const UNARY = { neg: 3, div: 6, idiv: 7 };
export type Arithmetic = keyof typeof ARITHMETIC;
export type Shift = keyof typeof SHIFTS;

const PLAIN = {
  cdq: [0x99],
  leave: [0xc9],
  lock: [0xf0],
  rdtsc: [0x0f, 0x31],
  sysenter: [0x0f, 0x34],
  ud2: [0x0f, 0x0b],
  repStosb: [0xf3, 0xaa],
  repStosd: [0xf3, 0xab],
};

const isSmall = ({ value, name }: Immediate): boolean => name === undefined && fitsInByte(value);
const fields = (high: number, middle: number, low: number): number => (high << 6) | (middle << 3) | low;

const isAbsolute = (operand: Operand): operand is Memory =>
  operand.kind === 'memory' && !operand.base && !operand.index;
const isNumber = ({ value, name }: Immediate, wanted: number): boolean =>
  name === undefined && value === wanted;

/** Each method picks the shortest encoding. Only the flags of `cmp` and `test` can be counted on. */
export class X86 extends Assembler {
  /** The operands of the last instruction, if that was a `mov`. */
  private equal: Operand[] = [];

  override emit(...bytes: number[]): void {
    this.equal = [];
    super.emit(...bytes);
  }

  override place(label: object): void {
    this.equal = [];
    super.place(label);
  }

  plain(instruction: keyof typeof PLAIN): void {
    this.emit(...PLAIN[instruction]);
  }

  /** At most one operand may be memory, here and in `arithmetic`. */
  mov(target: Location, source: Operand): void {
    // Only a local's home is the same object each time, so no other memory is taken to be unchanged.
    if (target === source || (target === this.equal[1] && source === this.equal[0] && this.isOnSameLine))
      return;
    if (source.kind === 'immediate') this.movImmediate(target, source);
    else if (target === EAX && isAbsolute(source)) this.withWord(0xa1, source.offset, source.name);
    else if (source === EAX && isAbsolute(target)) this.withWord(0xa3, target.offset, target.name);
    else this.twoWay(0x89, target, source);
    if (source === EAX) this.equal = [target, source];
  }

  lea(target: Register, source: Memory): void {
    this.modrm([0x8d], target.code, source);
  }

  /** Tests the bits of `mask` in EAX. */
  test(mask: number): void {
    if (mask >>> 8 === 0) this.emit(0xa8, mask);
    else this.withWord(0xa9, mask);
  }

  /** `push ebp`, `mov ebp, esp` and `sub esp, bytes` in one. */
  enter(bytes: number): void {
    this.emit(0xc8, ...halves(bytes > 0xffff ? 0 : bytes), 0);
    if (bytes > 0xffff) this.arithmetic('sub', ESP, immediate(bytes));
  }

  /** Stores AL, or an immediate's low byte. */
  movByte(target: Memory, source?: Immediate): void {
    this.modrm([source ? 0xc6 : 0x88], 0, target);
    if (source) this.emit(source.value);
  }

  movzx(target: Register, source: Location, width: 1 | 2): void {
    this.modrm([0x0f, width === 1 ? 0xb6 : 0xb7], target.code, source);
  }

  xchg(register: Register, other: Location): void {
    this.modrm([0x87], register.code, other);
  }

  xadd(target: Memory, source: Register): void {
    this.modrm([0x0f, 0xc1], source.code, target);
  }

  cmpxchg(target: Memory, source: Register): void {
    this.modrm([0x0f, 0xb1], source.code, target);
  }

  arithmetic(operation: Arithmetic, target: Location, source: Operand): void {
    if (source.kind !== 'immediate') return this.twoWay(8 * ARITHMETIC[operation] + 1, target, source);
    if (operation === 'cmp' && target.kind === 'register' && isNumber(source, 0))
      return this.twoWay(0x85, target, target);
    if ((operation === 'add' || operation === 'sub') && isNumber(source, 1))
      return this.step(target, operation === 'add' ? 0 : 1);
    if (target === EAX && !isSmall(source)) this.emit(8 * ARITHMETIC[operation] + 5);
    else this.modrm([isSmall(source) ? 0x83 : 0x81], ARITHMETIC[operation], target);
    this.shortestImmediate(source);
  }

  /** `factor` may differ from `target` only if `source` is an immediate. */
  imul(target: Register, source: Operand, factor: Location = target): void {
    if (source.kind !== 'immediate') return this.modrm([0x0f, 0xaf], target.code, source);
    this.modrm([isSmall(source) ? 0x6b : 0x69], target.code, factor);
    this.shortestImmediate(source);
  }

  /** Shifts by `count`, or by CL without one. */
  shift(operation: Shift, target: Location, count?: number): void {
    this.modrm([count === undefined ? 0xd3 : 0xc1], SHIFTS[operation], target);
    if (count !== undefined) this.emit(count & 31);
  }

  unary(operation: keyof typeof UNARY, operand: Location): void {
    this.modrm([0xf7], UNARY[operation], operand);
  }

  /** Sets AL to 1 or 0. */
  set(condition: Condition): void {
    this.modrm([0x0f, 0x90 + condition], 0, EAX);
  }

  push(source: Operand): void {
    if (source.kind === 'register') return this.emit(0x50 + source.code);
    if (source.kind === 'memory') return this.modrm([0xff], 6, source);
    this.emit(isSmall(source) ? 0x6a : 0x68);
    this.shortestImmediate(source);
  }

  pop(target: Register): void {
    this.emit(0x58 + target.code);
  }

  call(routine: LinkName): void {
    this.emit(0xe8);
    this.word(0, routine, true);
  }

  ret(argumentBytes: number): void {
    this.emit(...(argumentBytes === 0 ? [0xc3] : [0xc2, argumentBytes, argumentBytes >> 8]));
  }

  int(vector: number): void {
    this.emit(0xcd, vector);
  }

  private withWord(opcode: number, value: number, name?: LinkName): void {
    this.emit(opcode);
    this.word(value, name);
  }

  private movImmediate(target: Location, source: Immediate): void {
    if (target.kind === 'register' && isNumber(source, 0)) return this.twoWay(0x31, target, target);
    if (target.kind === 'register') this.emit(0xb8 + target.code);
    else this.modrm([0xc7], 0, target);
    this.word(source.value, source.name);
  }

  /** `inc`, or `dec`. */
  private step(target: Location, isDown: number): void {
    if (target.kind === 'register') this.emit(0x40 + 8 * isDown + target.code);
    else this.modrm([0xff], isDown, target);
  }

  private shortestImmediate(source: Immediate): void {
    if (isSmall(source)) this.emit(source.value);
    else this.word(source.value, source.name);
  }

  /** `opcode` goes from a register to a location, and the one two above it the other way. */
  private twoWay(opcode: number, target: Location, source: Location): void {
    if (source.kind === 'register') this.modrm([opcode], source.code, target);
    else this.modrm([opcode + 2], (target as Register).code, source);
  }

  /** An opcode and its ModR/M byte, with the SIB byte and the displacement that `operand` needs. */
  private modrm(opcode: number[], middle: number, operand: Location): void {
    this.emit(...opcode);
    if (operand.kind === 'register') return this.emit(fields(3, middle, operand.code));
    const { base, index, scale = 1, offset, name } = operand;
    const small = base !== undefined && isSmall(immediate(offset, name));
    // In mode 0, EBP's number means "no base, and four bytes of displacement".
    const bare = small && offset === 0 && base !== EBP;
    const mode = bare || base === undefined ? 0 : small ? 1 : 2;
    const baseCode = (base ?? EBP).code;
    // ESP's number means "a SIB byte follows", and within that byte "no index".
    if (index === undefined && base !== ESP) this.emit(fields(mode, middle, baseCode));
    else this.emit(fields(mode, middle, ESP.code), fields(Math.log2(scale), (index ?? ESP).code, baseCode));
    if (!small) this.word(offset, name);
    else if (!bare) this.emit(offset);
  }
}
