/*
 * Writes a random C program that has no undefined behaviour (given -fwrapv), so that every correct machine
 * prints the same hashes. Its functions run often enough to become regions.
 */
import { Random } from '../../machine/support/random';

const TYPES = ['i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i32', 'u32', 'i64', 'u64'];
const LOCALS = ['a', 'b', 'c', 'd'];
const FIELDS = ['tiny', 'bits', 'half', 'word', 'wide'];
const EDGES = [
  '0',
  '1',
  '-1',
  '7',
  '127',
  '128',
  '255',
  '32768',
  '0x7fffffff',
  '0x80000000',
  '0x100000001ull',
];

const PRELUDE = `
  typedef signed char i8; typedef short i16; typedef int i32; typedef long long i64;
  typedef unsigned char u8; typedef unsigned short u16; typedef unsigned u32; typedef unsigned long long u64;
  typedef struct __attribute__((packed)) { i8 tiny; i32 bits : 11; u16 half; u32 word; i64 wide; u8 tail[40]; } Record;
  ${[...new Set(TYPES)].map((type) => `static ${type} ${type}s[16];`).join(' ')}
  static Record records[128];
  void *memcpy(void *to, const void *from, u32 count) {
    void *next = to;
    asm volatile("rep movsb" : "+D"(next), "+S"(from), "+c"(count) : : "memory");
    return to;
  }
  void *memmove(void *, const void *, u32) __attribute__((alias("memcpy")));
  void *memset(void *to, int byte, u32 count) {
    void *next = to;
    asm volatile("rep stosb" : "+D"(next), "+c"(count) : "a"(byte) : "memory");
    return to;
  }
  static void print(u32 hash) {
    char line[9];
    for (int i = 0; i < 8; i++) line[i] = "0123456789abcdef"[hash >> (28 - 4 * i) & 15];
    line[8] = '\\n';
    int call = 4;
    asm volatile("int $0x80" : "+a"(call) : "b"(1), "c"(line), "d"(9) : "memory");
  }`;

class Writer extends Random {
  /** How many functions there are so far. A function calls only earlier ones. */
  functions = 0;
  private hasCalled = false;

  place() {
    const [index, local] = [this.pick(LOCALS), this.pick(LOCALS)];
    const record = `records[${index} & 127].${this.pick(FIELDS)}`;
    return this.pick([local, local, local, `${this.pick(TYPES)}s[${index} & 15]`, record]);
  }

  /** The doubles here are small or exact, so the precision of the x87 does not show. */
  expression(depth = 3): string {
    if (depth === 0) return this.pick([this.place(), this.place(), this.pick(EDGES), `${this.word()}u`]);
    const [x, y, z] = [depth - 1, this.below(depth), 0].map((below) => this.expression(below));
    const type = this.pick(TYPES);
    const operator = (choices: string) => this.pick(choices.split(' '));
    return this.pick([
      `(${x} ${operator('+ - * & | ^')} ${y})`,
      `(${x} ${operator('+ - ^')} ${y})`,
      `(${type})(${x} ${operator('+ - *')} (${type})${y})`,
      `(${x} ${operator('< <= == != > >= && ||')} ${y})`,
      `((${type})${x} ${operator('<< >>')} (${y} & ${type.endsWith('64') ? 63 : 31}))`,
      `((${type})${x} ${operator('/ %')} ${this.pick([`((${y} & 0xffff) + 1)`, '10', '-7', '16'])})`,
      `(${x} ${operator('< > ==')} ${y} ? ${z} : ${this.place()})`,
      `(${operator('- ~ !')}(${type})${x})`,
      `__builtin_${operator('clz ctz popcount parity bswap32')}((u32)${x} | 0x100)`,
      `({ u32 word = ${x}; word << 7 | word >> 25; })`,
      `({ ${type} out; __builtin_${operator('add sub')}_overflow((${type})${x}, (${type})${y}, &out) + out; })`,
      `(${operator('i32 i64')})((${operator('float double')})(i8)${x} ${operator('+ - *')} (i16)${y} / 8.0f)`,
      `((double)(u32)${x} ${operator('< >= ==')} (float)(i16)${y})`,
    ]);
  }

  /** At most one to a function, and not in a loop, which keeps the running time linear. */
  call() {
    if (this.functions === 0 || this.hasCalled) return '';
    this.hasCalled = true;
    const callee = this.pick([`f${this.below(this.functions)}`, `table[(u32)b % ${this.functions}]`]);
    return `${this.pick(LOCALS)} = ${callee}(${this.expression(1)}, ${this.expression(1)});`;
  }

  statement(depth: number): string {
    const assignment = `${this.place()} ${this.pick(['=', '+=', '-=', '^=', '^='])} ${this.expression()};`;
    if (depth === 0) return assignment;
    const block = () => `{ ${this.statement(depth - 1)} ${this.statement(0)} }`;
    const cases = () =>
      [0, 1, 2, 3, 4, 5].map((i) => `case ${i}: ${this.statement(0)} ${this.pick(['break;', ''])}`);
    return this.pick([
      () => assignment,
      () => `if (${this.expression(2)} & 1) ${block()} else ${block()}`,
      () => `for (int i = ${this.expression(1)} & 3; i >= 0; i--) ${block()}`,
      () => `switch (${this.expression(1)} & 7) { ${cases().join(' ')} }`,
      () => 'records[a & 63] = records[64 + (b & 63)];',
      () => `records[c & 127] = (Record){ ${this.expression(1)} };`,
    ])();
  }

  function() {
    this.hasCalled = false;
    const [a, b, c, d] = LOCALS.map((name) => `${this.pick(TYPES)} ${name}`);
    const body = [0, 1, 2].flatMap(() => [this.statement(2), this.below(3) ? '' : this.call()]);
    return `static u64 f${this.functions++}(u64 x, u32 y) {
      ${a} = x; ${b} = y; ${c} = x >> 32; ${d} = x * y;
      ${body.join('\n')}
      return a + b + c + d;
    }`;
  }
}

export const HASHES_PRINTED = 20;

export function randomProgram(seed: number, functionCount = 6): string {
  const writer = new Writer(seed);
  const functions = Array.from({ length: functionCount }, () => writer.function());
  return `${PRELUDE}
    static u64 (*const table[${functionCount}])(u64, u32);
    ${functions.join('\n')}
    static u64 (*const table[])(u64, u32) = { ${functions.map((_, i) => `f${i}`)} };
    void main(void) {
      u64 hash = ${seed};
      for (u32 round = 1; round <= ${HASHES_PRINTED * 200}; round++) {
        for (int i = 0; i < ${functionCount}; i++) hash = (hash ^ hash >> 29) * 0x5851f42d4c957f2dull + table[i](hash, round);
        if (round % 200 == 0) print(hash ^ hash >> 32);
      }
      asm volatile("int $0x80" : : "a"(1), "b"(0));
    }`;
}
