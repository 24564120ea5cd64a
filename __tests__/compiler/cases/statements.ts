export const STATEMENTS = String.raw`
if (n(1)) out(1); else out(2); if (n(0)) out(3); else if (n(0)) out(4); else out(5); if (n(1)) if (n(0)) out(6); else out(7);
let i = 0; while (i < 3) out(i++); while (n(0)) out(9); do out(i--); while (i > 0); do out(8); while (false);
for (let i = 0, j = 5; i < j; i++, j--) out(i * j); let k: number; for (k = 0; k < 2; ) k++; out(k); for (;;) break;
for (let i = 0; i < 9; i++) { if (i % 2) continue; if (i > 5) break; out(i); }
let i = 0; do { if (++i === 2) continue; out(i); } while (i < 3); while (true) { if (--i < 0) break; if (i === 1) continue; out(i); }
outer: for (let i = 0; i < 4; i++) for (let j = 0; j < 4; j++) { if (j > i) continue outer; if (i === 3) break outer; out(i * 10 + j); }
a: b: for (const x of TABLE) { for (const y of TABLE) { if (y > x) continue a; out(y); } break b; }
block: { out(1); if (n(1)) break block; out(2); } for (let i = 0; i < 3; i++) inner: { out(i); break; }
for (let i = 0; i < 6; i++) switch (i) { case 0: out(0); case 1: out(1); break; default: out(9); case 4: out(4); continue; case 5: }
switch (say(2)) { case say(1): out(1); case say(2): out(2); case say(3): out(3); } switch (say(5)) { } switch (n(1)) { case 2: out(0); }
let x = n(1); switch (x) { case (x = 2): out(2); break; case 1: out(1); }
switch (text('b')) { case 'a': out(1); break; case 'b': { const y = 2; out(y); } } switch (true) { case n(1) > 2: out(3); break; case n(3) > 2: out(4); }
switch (n(1)) { case 1: const y = n(4); out(y); break; case 2: let z = 1; out(z); }
const x = n(1); { const x = n(2); { let x = 3; x++; out(x); } out(x); } out(x); for (let x = 7; x < 8; x++) { const x = 9; out(x); }
const global = 4, TABLE = [6], Math = new Vec(8); out(global); out(TABLE[0]); out(Math.x);
for (let i = 0; i < 2; i++) { let fresh = 0; let late: number; late = i; fresh += late + 1; out(fresh); }
let a = [1, 2, 3]; for (const x of a) { a[2] = 9; a = [0, 0, 0]; out(x); } for (let x of TABLE) { x++; out(x); } let y = 0; for (y of TABLE); out(y);
for (let i = 0; i < 2; i++) { const a = [1]; a[0] += 1; out(a[0]); for (const s of [-1, 1]) out(s); }
let a = n(1), b = n(2), c = n(3), d = n(4), e = n(5); for (let i = 0; i < 5; i++) { const t = a; a = b + i; b = c; c = d; d = e; e = t; } out(six(a, b, c, d, e, 0));
const base = n(3); for (let i = 0; i < 3; i++) { out(base); const p = n(7), q = p + i, r = q * p; out(p + q + r + r + q); }
out(fibonacci(15)); is(isEven(101)); out(square(9)); out(cube(3)); out(1); return; out(2);
later = new Int32Array(2); later[1] = 4; out(later[1]);
`;

export const OBJECTS = String.raw`
const w = new Whole(3); w.part.whole.size += 2; out(w.size++); out(w.size); print(w.kind + new Whole(0).kind);
const v = new Vec(1, 2), alias = v; alias.x = 5; out(v.x); is(v === alias); is(v === new Vec(5, 2)); is(new Empty() === new Empty());
out(new Vec(1).plus(new Vec(3, 9)).scale(2).y); out(new Vec(2).scale().x); const v = new Vec(0); out(v.reveal(v));
const v = new Vec(1); out(v.sum); out((v.sum = 10)); v.sum += 2; out(v.sum++); v.sum ||= 3; out(v.x);
out(Vec.ONE); out(Vec.ORIGIN.y); out(Vec.unit().x); Vec.made += 2; out(Vec.twice); Vec.twice = 10; out(Vec.made++);
let head: Link | null = null; for (let i = 0; i < 4; i++) { const l: Link = new Link(i); l.next = head; head = l; } for (let l = head; l; l = l.next) out(l.value);
const p: Point = { y: 2, x: 1 }, q = { x: 3, y: -4 }; p.x += q.y; out(p.x); out(manhattan(q)); out(manhattan({ y: 1, x: 2 })); is(p === q);
let list: List | null = null; for (const value of TABLE) list = { value, next: list }; out(list!.next!.next!.value);
const box = { name: 'a', at: { x: 1, y: 2 }, tags: [true, false], 'length': 4 }; box.at.y++; out(box.at.y); is(box.tags[1]); print(box.name); out(box.length);
const { x, y: why } = new Vec(4); out(x + why); const [q, r] = divide(17, 5); out(q); out(r); const { sum } = new Vec(1); const { length } = 'abc'; out(sum + length);
for (const { x, y } of SHAPES) out(x * y); for (const [a, [b]] of [[[1], [2]]]) out(a[0] + b); out(FIRST + THIRD + SHAPE_Y);
`;

export const ARRAYS = String.raw`
out(TABLE.length); out(TABLE[n(2)]); out(MIXED[0] + MIXED[1] + MIXED[2]); out(GRID[n(2)][1]); out(GRID[1].length); print(NAMES[n(1)]);
for (const b of BYTES) out(b); out(BYTES.byteLength); out(new Int32Array(n(3)).byteLength); const none: number[] = []; out(none.length);
const b = new Uint8Array(n(3)); out((b[0] = 300)); out(b[0]); b[1] = -1; out(b[1]); out(++b[1]); out(b[1]); out(b[2]--); out(b[2]); out((b[0] += 250));
const b = new Uint8Array(5); let v = n(511); for (let i = 1; i < 4; i++) b[i] = v++; b[4] |= 0x181; for (const x of b) out(x);
const w = new Int32Array([1, n(-2), 0xffffffff]); w[0] <<= 31; for (const x of w) out(x); for (const x of new Uint8Array(w)) out(x); for (const x of new Int32Array(TABLE)) out(x);
const a = new Array<number>(n(3)); a[1] = 0; a[0] = a[1] + 5; a[2] = -1; a[2] *= 4; for (const x of a) out(x);
const a = new Array<Vec>(2); for (let i = 0; i < a.length; i++) a[i] = new Vec(i); a[0].x += 4; out(a[0].x + a[1].y);
const a = new Array<Vec>(2).fill(new Vec(1)); a[0].x = 9; out(a[1].x); const b: boolean[] = Array(2).fill(true); is(b[1]);
const a: (Link | null)[] = new Array(3).fill(null); a[1] = new Link(4); for (const l of a) out(l ? l.value : -1);
const a = new Array<string>(3); a.fill('x', 1); a[0] = 'y'; print(a[0]); print(a[2]); const rows = new Array<Uint8Array>(1); rows[0] = BYTES; out(rows[0][1]);
for (const from of [-9, -2, 0, 1, 9]) for (const to of [-9, -1, 0, 3, 9]) for (const x of new Uint8Array(4).fill(257, from, to)) printNumber(x);
const w = new Int32Array(4); is(w.fill(say(-3), say(2)) === w); for (const x of w) out(x); out(new Int32Array(0).fill(1).length);
let a = n(1), b = n(2), c = n(3); for (let i = 0; i < 2; i++) { const w = new Int32Array(2).fill(a); a += w[1] + b; b += c; c += a; } out(a); out(b); out(c);
out(TABLE.indexOf(n(30))); out(TABLE.indexOf(5)); is(BYTES.includes(255)); is(BYTES.includes(-1)); is(['a', 'b'].includes(text('b'))); out(SHAPES.indexOf(SHAPES[1]));
const m = [[1, 2], [3, 4]]; m[n(1)][n(0)] += m[0][1]; m[0] = m[1]; out(m[0][0]); is(m[0] === m[1]); out(m[m[0][1] - 3][m.length - 1]);
out(size('abc')); out(size(BYTES)); out(size(n(1) ? 'ab' : BYTES));
`;

export const STRINGS = String.raw`
print('plain'); print("it's"); print('\x41\u0042\\'); print('é█☺ñ'); out(''.length); out('é█'.length); out(text('abc').length);
out('A'.charCodeAt(0)); out(text('a\n\0\x7f').charCodeAt(1)); const s = text('█é☺◙\n\t○ \u00a0'); for (let i = 0; i < s.length; i++) out(s.charCodeAt(i));
is(text('ab') === 'ab'); is(text('ab') === 'a' + 'b'); is(text('ab') !== text('ba')); is(text('◙') === '\n'); is(text('yes') === Word.Yes); print(Word.No);
const s = text('a█#'); is(s[0] === 'a'); is(s[n(1)] === '█'); is(s[2] === s[0]); print(s[2]); is('xy'[1] === 'y'); out(s[1].charCodeAt(0));
for (const c of text('h░é!')) { print(c); out(c.length); } print(text('abc').charAt(1)); is(text('abc').charAt(3) === ''); is('abc'.charAt(n(-1)) === '');
const WIDTH = 4; const title = 'w' + WIDTH + true + -1; print(title); out(title.length); print(1 + 2 + 'a' + 1 + 2); print('a' + (1 + 2));
print('x=' + n(-5) + ', ' + yes(false) + text('!')); print(say(1) + say(2) + '=' + say(3)); print('' + maybe(99) + maybe(4));
let x = 1; print(x + ':' + x++ + ':' + x); let s: string | null = null; if (n(0)) s = 'a'; print('s' + s);
print((n(-1) >>> 0) + ' ' + (n(7) >>> 0) + ' ' + (-2 >>> 0));
let mode: 'on' | 'off' = 'on'; if (n(1)) mode = 'off'; print(mode);
`.concat(
  'print(`a${n(1)}b${text("c")}${`d${n(2) > 1}`}`); const t = `${MAX}!`; print(t); out(`a\\\\n`.length);',
);
