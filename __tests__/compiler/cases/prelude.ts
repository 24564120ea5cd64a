/** What every one-line case may use. `n`, `yes` and `text` hide a value from constant folding. */
export const PRELUDE = `
function n(value: number): number { return value; }
function yes(value: boolean): boolean { return value; }
function text(value: string): string { return value; }
function out(value: number): void { printNumber(value); print(' '); }
function is(value: boolean): void { print(value ? 'T ' : 'F '); }
function say(value: number): number { print('<'); printNumber(value); print('>'); return value; }
function maybe(value: number): number | null { return value === 99 ? null : value; }
const MIN = -2147483648, MAX = 2147483647, GOLDEN = 0x9e3779b9;
let global = 0;
function bump(): number { global += 10; return global; }
enum Way { Up, Down = 5, Left, Right = Left * 2, Back = -1 }
const enum Flag { A = 1 << 0, B = 1 << 1, Both = A | B, Top = 1 << 31 }
enum Word { Yes = 'yes', No = 'no' }
type Count = number;
interface Point { x: number; y: number }
interface List { value: number; next: List | null }
class Vec {
  static readonly ONE = 1;
  static readonly ORIGIN = new Vec(0, 0);
  static made = 0;
  static get twice(): number { return this.made * 2; }
  static set twice(value: number) { Vec.made = value >> 1; }
  static unit(): Vec { return new this(Vec.ONE, 0); }
  #secret = 7;
  constructor(public x: number, public y: number = x + 1) {}
  get sum(): number { return say(this.x + this.y); }
  set sum(value: number) { this.x = say(value) - this.y; }
  plus(other: Readonly<Vec>): Vec { return new Vec(this.x + other.x, this.y + other.y); }
  scale(by = this.y): this { this.x *= by; this.y *= by; return this; }
  reveal(other: Vec): number { return this.#secret++ + other.#secret; }
}
class Link {
  next: Link | null = null;
  alive = true;
  constructor(readonly value: number) {}
  tell(): void { say(this.value); }
}
function link(value: number): Link | null { return value === 0 ? null : new Link(value); }
class Order {
  first = say(1);
  late: number;
  second = say(this.first + 1);
  constructor(private given = say(3), early = false) {
    if (early) { this.late = 0; return; }
    this.late = say(this.given + this.second);
  }
}
class Empty {}
class Part { constructor(readonly whole: Whole) {} }
class Whole {
  size!: number;
  part = new Part(this);
  kind: string;
  constructor(size: number) {
    switch (size) { case 0: this.kind = 'none'; break; default: this.kind = 'some'; }
    this.resize(size);
  }
  resize(size: number): void { this.size = size; }
}
const TABLE: readonly number[] = [10, 20, 30];
const NAMES = ['one', 'two', ''] as const;
const BYTES = new Uint8Array([1, 255, 256, -1, 0xffffff07]);
const MIXED = [n(1), 2, n(3)];
const GRID = [[1, 2], [3], new Array<number>(2).fill(9)];
const SHAPES: Point[] = [{ x: 1, y: 2 }, { y: 4, x: n(3) }];
const [FIRST, , THIRD] = TABLE, { y: SHAPE_Y } = SHAPES[1];
const square = (value: number): number => value * value;
const cube = function (value: number) { return value * square(value); };
let later: Int32Array;
function defaults(a: number, b = say(a * 2), c = say(a + b)): number { return a + b + c; }
function fibonacci(k: number): number { return k < 2 ? k : fibonacci(k - 1) + fibonacci(k - 2); }
function isEven(k: number): boolean { return k === 0 || isOdd(k - 1); }
function isOdd(k: number): boolean { return k !== 0 && isEven(k - 1); }
function six(a: number, b: number, c: number, d: number, e: number, f: number): number { a += f; return ((((a * 3 + b) * 3 + c) * 3 + d) * 3 + e) * 3; }
function overloaded(a: number): number;
function overloaded(a: number, b: number): number;
function overloaded(a: number, b = 1): number { return a - b; }
function manhattan({ x, y }: Point): number { return Math.abs(x) + Math.abs(y); }
function divide(a: number, b: number): [number, number] { return [Math.trunc(a / b), a % b]; }
function size(buffer: Uint8Array | string): number { return buffer.length; }
`;
