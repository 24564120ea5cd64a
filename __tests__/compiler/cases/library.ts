/* The parts of JavaScript's library, one case a line. They make one program, in which arrays can be resized. */

export const RESIZING = String.raw`
const a: number[] = []; out(a.push(1)); out(a.push(2, 3)); out(a.unshift(4, 5)); out(a.push()); out(a.pop()!); out(a.shift()!); show(a);
const a = [1], alias = a, holder = { list: a }; for (let i = 0; i < 40; i++) alias.push(i); holder.list.shift(); out(a.length); out(a[39]);
const a: number[] = [], b: number[] = []; for (let i = 0; i < 30; i++) { a.unshift(i); b.push(i); if (i % 3 === 0) a.push(b.shift()!); } show(a); show(b);
STACK.push(3); STACK.unshift(0); show(STACK); EMPTY.push('a'); print(EMPTY[0]); out(STACK.length); while (STACK.length) STACK.pop();
const a = [1]; a.pop(); a.pop(); a.shift(); out(a.length); out(a.pop() ?? 7); a.push(MAX, 0, MIN); out(a.pop() ?? 7); out(a.pop() ?? 7); out(a.shift() as number);
const a = [1, 2, 3]; for (const x of a) { out(x); if (x < 3) a.push(x * 10); } for (const x of a) { out(x); a.shift(); } for (const x of a) { out(x); a.length = 0; }
const a = [1, 2, 3]; out(a.length + a.pop()! * a.length); a[0] += a.pop()!; a[0] = a.push(8, 9, 10, 11, 12); a[a.length - 1] -= a.unshift(5); show(a);
let a = [1]; const first = a; a.push((a = [7])[0], say(2)); show(first); show(a); a.push(a.length, a.length); show(a);
const a = new Array<number>(3); a[0] = a[1] = a[2] = 4; a.shift(); a.push(5); a.unshift(6, 7); show(a); const b = new Array<number>(9); b[0] = 1; b.length = 1; b.push(2); show(b);
const a = [1, 2, 3, 4]; out((a.length = 2)); a.push(9); show(a); a.length = 0; a.unshift(5); show(a); out(a.indexOf(5)); show(a.fill(2));
const links: Link[] = []; links.push(new Link(1), new Link(2)); links.pop()?.tell(); out(links.shift()?.value ?? 9); out(links.shift()?.value ?? 9);
const a: (number | null)[] = []; a.push(null, MAX, 0); out(a.pop()! ?? 5); out(a[1] ?? 5); out(a[0] ?? 5); const rows: number[][] = []; rows.push([]); rows[0].push(1); show(rows[0]);
const a = []; a.push(n(4)); a.push(5); out(a[0] + a[1]); const points = []; points.push({ x: 1, y: 2 }); out(points[0].y);
const a = new Array(n(3)).fill(0); a[1] += 2; a[2]++; const x = a[1]; for (const y of a) out(x + y); const b = Array(2).fill(true); is(b[1]); out(a.reduce((s, y) => s + y, 0));
`;

export const UNDEFINED = String.raw`
const a = [0, MIN]; for (let i = 0; i < 3; i++) { const x = a.pop(); is(x === undefined); is(x === 0); is(x == null); is(!x); if (x !== undefined) out(x + 1); }
const a = ['(', '']; for (let i = 0; i < 3; i++) { const s = a.shift(); is(s !== '('); is(Boolean(s)); print(s ?? 'none'); print(s || 'empty'); }
const a = [3, 2, 1]; let x: number | undefined; is(x === undefined); while ((x = a.pop()) !== undefined) out(x); x ??= 4; x++; x += 2; out(x); x = undefined; out(x ?? 0);
out(half(8) ?? -1); out(half(7) ?? -1); out(half(-1) ?? -1); is(half(7) === half(9)); is(half(4) === half(4)); is(half(4) === half(5)); out(optional()); out(optional(0)); out(optional(undefined));
const a = [2]; for (let i = 0; i < 2; i++) switch (a.pop()) { case 2: out(2); break; case undefined: out(0); } const v = n(1) ? undefined : new Vec(1); is(v === undefined); out((v && v.x) ?? 3);
for (const x of TABLE) if (highest === undefined || x > highest) highest = x; out(highest ?? 0);
const a = new Tally(), b = new Tally(4); is(a.next === undefined); a.next = b; out(a.next?.limit ?? 0); out(a.limit ?? 9); out(b.next?.total ?? 7);
`;

export const CALLBACKS = String.raw`
let sum = 0; [4, 5, 6].forEach((x, i, all) => { sum += x * i + all.length; }); out(sum); TABLE.forEach(() => say(1)); BYTES.forEach((byte) => out(byte));
is(TABLE.some((x) => say(x) > 15)); is(TABLE.every((x) => say(x) < 15)); is(TABLE.every((x) => x)); out(TABLE.findIndex((x) => x === 30)); out(TABLE.findIndex((x) => x < 0));
const none: number[] = []; is(none.some(() => true)); is(none.every(() => false)); out(none.findIndex(() => true)); out(none.reduce((a, b) => a + b, 7));
out(TABLE.reduce((a, b, i) => say(a) - b * i)); out(TABLE.reduce((a, b) => a + b, say(1))); out(SHAPES.reduce((best, p) => (p.y > best.y ? p : best)).y); is(TABLE.reduce((all, x) => all && x > 0, true));
show(TABLE.reduce((list: number[], x) => { list.unshift(x); return list; }, [])); out(NAMES.reduce((total, name) => total + name.length, 0)); out(SHAPES.findIndex(({ x, y }) => x + y === 7));
TABLE.forEach((x) => { if (x === 20) return; for (const y of TABLE) { if (y > x) return out(0); out(y); } }); out(1 + TABLE.findIndex((x) => { switch (x) { case 20: return true; } }));
out(GRID.reduce((sum, row) => sum + row.reduce((a, b) => a + b) * +row.some((x) => GRID.every((other) => other.length <= x)), 0));
const a = [1, 2, 3]; a.forEach((x) => { out(x); a.push(x); }); a.forEach((x) => { out(x); a.shift(); }); is(a.every(() => a.pop())); out(a.push(5, 6, 7)); out(a.reduce((s, x) => s + x + a.pop()!));
let a = [1, 2, 3]; a.forEach((x, i, all) => { all[2] = 9; a = [0]; out(x); x++; i += 5; }); let k = n(1); out(k + a.reduce((s) => s + k++, k) + k); out(six(k, +a.some(() => k++), k, 0, 0, 0));
for (let i = 0; i < 2; i++) [1, 2].forEach((x, j, all) => out((all[j] += x))); out(FRESH.length); is(FRESH[0] === FRESH[1]); out(new Tally().total);
`;

export const ROUNDING = String.raw`
for (const a of [0, 1, -1, 5, -5, 6, -6, 7, -7, MAX, MIN]) for (const b of [1, 2, -2, 3, -3, 4, MAX, MIN]) { out(Math.floor(a / b)); out(Math.ceil(a / b)); out(Math.round(a / b)); }
for (const a of [0, 7, -7, -8, MIN]) { out(Math.floor(a / 4)); out(Math.floor(a / 3)); out(Math.floor(a / -4)); out(Math.ceil(a / 4)); out(Math.round(a / 2)); out(Math.floor(a)); }
out(Math.floor(-7 / 3)); out(Math.round(-5 / 2)); out(Math.ceil(say(7) / say(2))); out(Math.floor((n(-1) >>> 0) / 2)); out(Math.round((n(-1) >>> 0) / n(-7))); out(Math.floor(n(-1) / (n(-1) >>> 0)));
for (const a of [0, 1, 2, 6, 7, 15, 16, 2147395600, MAX]) { out(Math.floor(Math.sqrt(a))); out(Math.ceil(Math.sqrt(a))); out(Math.round(Math.sqrt(a))); out(Math.sqrt(a) | 0); is(Number.isInteger(Math.sqrt(a))); }
for (const a of [-7, -6, 6, 7]) for (const i of [-4, -3, 3, 4]) { is(i < a / 2); is(i <= a / 2); is(i > a / 2); is(i >= a / 2); is(a / 2 < i); is(a / 2 <= i); is(a / 2 > i); is(a / 2 >= i); }
for (const a of [8, 9, 10]) { is(3 < Math.sqrt(a)); is(3 <= Math.sqrt(a)); is(Math.sqrt(a) > 3); is(Math.sqrt(a) >= 3); }
is(Number.isInteger(say(3))); is(Number.isInteger(n(6) / 3)); is(Number.isInteger(n(7) / -3)); is(Number.isInteger(n(0) / n(0))); is(Number.isInteger(Math.sqrt(n(-4)))); is(Number.isInteger(maybe(99))); is(Number.isInteger('1')); is(isNaN(say(1)));
out((n(2) ** n(-1)) | 0); out(Math.trunc(Math.pow(n(-3), n(-2)))); out(n(1) ** n(-5)); out(~~(n(-7) / 2)); out((n(-7) / 2) >> 0); out(1 << (n(7) / 2)); out(~~(2 ** n(-1)));
`;

export const ATOMICS = String.raw`
const a = new Int32Array([1, 2]); out(Atomics.add(a, 1, 5)); out(Atomics.sub(a, n(1), n(9))); out(Atomics.exchange(a, 0, MAX)); out(Atomics.add(a, 0, 1)); out(Atomics.load(a, 0)); out(Atomics.store(a, 1, 3)); out(a[1]);
const a = new Int32Array([12]); out(Atomics.and(a, 0, 10)); out(Atomics.or(a, 0, 0x80000001)); out(Atomics.xor(a, n(0), n(-1))); out(a[0]);
const a = new Int32Array(2); out(Atomics.compareExchange(a, say(1), say(4), say(5))); out(a[1]); out(Atomics.compareExchange(a, 1, 0, 5)); out(a[1] + Atomics.add(a, 1, 1) * a[1]); a[1] += Atomics.add(a, 1, 1); out(a[1]);
`;

export const TEXTS = `
console.log('a', n(-1), yes(true), maybe(99), null, text(''), half(1), MIN, n(-1) >>> 0); console.log(); console.log(n(1) + n(2) + 'x', \`\${say(1)}\`, say(2));
console.log('100%'); console.log('5%', 'd'); console.log(text('%'), 1); console.log(\`\${n(5)}% of\`, '%d'); console.log(n(1), '%s', 2);
for (let i = 0; i < 3; i++) { print(i === 0 ? \`a\${say(i)}\` : i === 1 ? 'b' : 'c' + i); console.log(i ? i : 'none', \`<\${i > 1 ? \`\${i}s\` : yes(false)}>\`); }
let k = n(1); console.log(k, k++ > 0 ? \`\${k}\` : '', k++, logged(k), k); const a = [1, 2]; console.log(a.join(), a.pop(), a.join());
for (const code of [65, 32, 0x2588, 0xf1, 65536 + 66]) print(\`\${String.fromCharCode(code)}.\`); is(String.fromCharCode(n(97)) === 'a'); print(String.fromCharCode(0x2665)); print(text('xy')[1]);
const line = '-'.repeat(3); print(line + text('é█').repeat(n(2)) + 'a'.repeat(n(0)) + \`\${n(1)},\`.repeat(logged(2))); print('ab'.repeat(n(200)));
for (const x of [5, -12, 12345]) print(String(x).padStart(4) + x.toString().padEnd(n(4), '.') + \`\${x}\`.padStart(7, 'ab') + text('s').padStart(-1) + text('s').padEnd(3, ''));
print(n(255).toString(16) + n(-5).toString(2) + (n(-1) >>> 0).toString(16).padStart(9, '0') + n(MIN).toString(36) + yes(true).toString());
print(TABLE.join() + NAMES.join(text(' | ')) + BYTES.join('') + [yes(true)].join('-') + new Int32Array(0).join());
const step = { up: -1, down: 1 }; for (const way of ['up', 'down'] as const) { step[way] += say(2); out(step[way]); } out(step['up']); const names: Record<Word, string> = { yes: 'y', no: 'n' }; print(names[Word.No]);
`;

export const LIBRARY_PRELUDE = `
function show(list: number[]): void { for (const x of list) out(x); print('| '); }
function logged(value: number): number { console.log('inner', value); return value; }
function half(value: number): number | undefined { if (value < 0) return; if (value % 2 === 0) return value >> 1; }
function optional(value?: number): number { return value === undefined ? -1 : value; }
let highest: number | undefined;
const STACK = [1, 2], EMPTY: string[] = [];
const FRESH = TABLE.reduce((all: Point[], x) => { all.push({ x, y: 0 }); return all; }, []);
class Tally { total = 0; next?: Tally; constructor(readonly limit?: number) { TABLE.forEach((x) => (this.total += x)); } }
`;
