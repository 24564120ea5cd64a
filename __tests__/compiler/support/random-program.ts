import fc from 'fast-check';

const LITERALS = [0, 1, -1, 2, 3, 7, 31, 32, 127, 128, -128, -129, 255, 256, 65535, 2147483647, -2147483648];
const LOCALS = ['a', 'b', 'c', 'd', 'e'];

/** Writes functions that mix every operator, kind of operand and statement, and whose numbers stay 32-bit. */
class Writer {
  private position = 0;
  private names = 0;

  constructor(
    private readonly dice: number[],
    private readonly usesLibrary: boolean,
  ) {}

  pick(options) {
    return options[this.dice[this.position++ % this.dice.length] % options.length];
  }

  one(...options) {
    return this.pick(options)();
  }

  place(depth) {
    const index = () => (depth > 0 ? `${this.number(depth - 1)} & 3` : this.pick([0, 3, 'a & 3']));
    return this.one(
      () => this.pick(LOCALS),
      () => this.pick(LOCALS),
      () => this.pick(['global', 'box.value', 'box.inner.value', 'fixed.value', 'box.viaAccessor']),
      () => `${this.pick(['words', 'bytes', 'list', 'box.list', 'TABLE'])}[${index()}]`,
    );
  }

  number(depth) {
    if (depth === 0)
      return this.one(
        () => `(${this.pick(LITERALS)})`,
        () => this.place(0),
        () => this.place(0),
      );
    const part = () => this.number(this.pick([0, depth - 1, depth - 1]));
    return this.one(
      () => this.place(depth),
      () => `((${part()} ${this.pick(['+', '-', '>>>'])} ${part()}) | 0)`,
      () => `(${part()} ${this.pick(['&', '|', '^', '<<', '>>'])} ${part()})`,
      () => `((${part()} ${this.pick(['/', '%'])} (${part()} | 1)) | 0)`,
      () => `(((${part()} >>> 0) ${this.pick(['/', '%'])} (${part()} | 1)) | 0)`,
      () => `(Math.${this.pick(['imul', 'min', 'max'])}(${part()}, ${part()}) | 0)`,
      () => `(${this.pick(['Math.abs', 'Math.sign', '-', '~'])}(${part()}) | 0)`,
      () => `(${this.condition(depth - 1)} ? ${part()} : ${part()})`,
      () => `(mix(${part()}) ${this.pick(['&&', '||'])} ${part()})`,
      () => `(orNull(${part()}) ?? ${part()})`,
      () => `(${this.assignment(depth - 1)})`,
      () => `mix(${part()}, ${part()})`,
      () => `(box = box.inner, ${part()})`,
      ...(this.usesLibrary ? this.libraryCalls(part) : []),
    );
  }

  /** `queue` takes the pushes and pops, so that the other arrays keep their four elements. */
  libraryCalls(part) {
    const array = () => this.pick(['queue', 'queue', 'list', 'words']);
    const [x, i] = [`x${this.names++}`, `i${this.names++}`];
    const atomic = () => this.pick(['add', 'sub', 'and', 'or', 'xor', 'exchange', 'store']);
    return [
      () => `(Math.${this.pick(['floor', 'ceil', 'round'])}(${part()} / (${part()} | 1)) | 0)`,
      () => `(+Number.isInteger(${part()} / (${part()} & 3)))`,
      () => `(+(${part()} / (${part()} | 1) ${this.pick(['<', '<=', '>', '>='])} +${part()}))`,
      () => `(queue.length < 9 ? queue.${this.pick(['push', 'unshift'])}(${part()}) : queue.shift()!)`,
      () => `(queue.${this.pick(['pop', 'shift'])}() ?? ${part()})`,
      () => `(+${array()}.${this.pick(['some', 'every'])}((${x}, ${i}) => (${x} ^ ${i} ^ ${part()}) & 1))`,
      () => `list.findIndex((${x}) => { if (${x} & 2) return ${part()} & 1; return false; })`,
      () => `${array()}.reduce((${x}, ${i}) => mix(${x} ^ ${i}, ${part()}), mix(${part()}))`,
      () => `(Atomics.${atomic()}(words, ${part()} & 3, ${part()} | 0))`,
      () => `Atomics.compareExchange(words, ${part()} & 3, ${part()} & 1, ${part()})`,
    ];
  }

  libraryStatements(name, block) {
    const part = () => `(${this.number(1)} | 0)`;
    const letter = () => `String.fromCharCode(65 + (${part()} & 15))`;
    return [
      () => `queue.forEach((${name}) => { if (${name} & 1) return; ${block(false)} mix(${name}); });`,
      () => `console.log(${part()}, ${this.condition(1)} ? \`\${${part()}}\` : ${letter()}, queue.join());`,
      () => `if (mix(${part()}) > 9999) throw new Error('out of its range');`,
    ];
  }

  assignment(depth) {
    const place = this.place(depth);
    // A typed array wraps what it is given, and Node's other places would not.
    const wraps = /^(words|bytes)/.test(place);
    if (wraps && this.pick([true, false])) {
      return this.one(
        () => `(${place}++) | 0`,
        () => `(--${place}) | 0`,
        () => `(${place} -= ${this.number(depth)}) | 0`,
      );
    }
    return `${place} ${this.pick(['=', '=', '^=', '|=', '&=', '<<=', '>>=', '||=', '&&='])} ${this.number(depth)}`;
  }

  condition(depth) {
    // Without the plus, tsc can take `< (a) > (b)` for type arguments and a call.
    const compare = () =>
      `((${this.number(depth)} | 0) ${this.pick(['<', '<=', '>', '>=', '===', '!=='])} +${this.number(depth)})`;
    if (depth === 0) return compare();
    const part = () => this.condition(depth - 1);
    return this.one(
      compare,
      () => `!(${part()})`,
      () => `(${part()} ${this.pick(['&&', '||'])} ${part()})`,
      () => this.place(depth),
    );
  }

  statement(depth, inLoop) {
    const simple = () => `${this.assignment(2)};`;
    if (depth === 0) return simple();
    const block = (loop = inLoop) =>
      `{ ${this.statement(depth - 1, loop)} ${this.statement(depth - 1, loop)} }`;
    const name = `v${this.names++}`;
    const use = () => `${this.pick(LOCALS)} ^= ${name};`;
    return this.one(
      simple,
      () => `{ const ${name}: number = ${this.number(3)}; ${block()} ${use()} }`,
      () => `if (${this.condition(2)}) ${block()} else ${block()}`,
      () => `for (let ${name} = 0; ${name} < 3; ${name}++) { ${block(true)} ${use()} }`,
      () => `for (const ${name} of ${this.pick(['words', 'bytes', 'list'])}) { ${use()} ${block(true)} }`,
      () => `{ let ${name} = 2; do ${block(true)} while (${name}-- > 0); }`,
      () =>
        `switch (${this.number(1)} & 3) { case 0: ${block()} default: ${block()} break; case 2: ${block()} }`,
      () => (inLoop ? `if (${this.condition(1)}) ${this.pick(['break', 'continue'])};` : simple()),
      ...(this.usesLibrary ? this.libraryStatements(name, block) : []),
    );
  }
}

const PRELUDE = `
class Box {
  value = 5;
  private other: Box | null = null;
  get inner(): Box { return this.other ?? this; }
  link(other: Box): void { this.other = other; other.other = this; }
  get viaAccessor(): number { return mix(this.value); }
  set viaAccessor(value: number) { this.value = ~value; }
  constructor(readonly list: number[]) {}
}
let global = 1;
let hash = 0;
const TABLE = [1, 2, 3, 4];
const fixed = new Box(TABLE);
function mix(x: number, y = 3): number { hash = (Math.imul(hash, 31) + x) ^ y; global ^= hash & 15; return hash >> 20; }
function orNull(x: number): number | null { return x & 1 ? x : null; }
`;

/** A program of `count` functions, each of which prints its variables at its end. */
export function randomProgram(seed, count, { usesLibrary = false } = {}) {
  const [dice] = fc.sample(fc.array(fc.noBias(fc.nat(1 << 20)), { minLength: 9973, maxLength: 9973 }), {
    seed,
    numRuns: 1,
  });
  const writer = new Writer(dice, usesLibrary);
  const functions = Array.from(
    { length: count },
    (_, number) => `
    function run${number}(a: number, b: number): void {
      let c: number = mix(a), d: number = 100, e: number = -7, box = new Box([5, 6, 7, 8]);
      const words = new Int32Array(4), bytes = new Uint8Array([9, 200, 0, 1]), list = [a, b, c, d], queue = [a, 3];
      box.link(new Box(list));
      ${[1, 2, 3].map(() => writer.statement(2, false)).join('\n')}
      for (const element of queue) mix(element);
      for (let i = 0; i < 4; i++) mix(words[i] ^ bytes[i], list[i] ^ box.list[i] ^ TABLE[i]);
      print(\`\${a} \${b} \${c} \${d} \${e} \${box.value} \${fixed.value} \${global} \${hash}\\n\`);
    }`,
  );
  const calls = functions.map((_, number) => `run${number}(${number}, hash);`);
  return `${PRELUDE}${functions.join('')}\nexport function main(): void { ${calls.join(' ')} }`;
}
