export const NUMBERS = String.raw`
out(0); out(-0); out(MIN); out(MAX); out(1_000); out(0b101); out(0o17); out(0xff); out(1e3); out(2.0);
out(1 + 2 * 3 - 4); out((1 + 2) * (3 - 4)); out(n(1) + n(2) * n(3) - n(4)); out(10 - n(3) - n(2));
out((MAX + n(1)) | 0); out((MIN - n(1)) | 0); out(-n(MIN) | 0); out((n(65536) * 65536) | 0);
out(Math.trunc(n(7) / 2)); out(Math.trunc(n(-7) / 2)); out((n(7) / n(-2)) | 0); out((-7 / -2) | 0);
out((n(MIN) / n(-1)) | 0); out(n(MIN) % n(-1)); out((n(MIN) / -1) | 0); out(n(MIN) % -1); out((MIN / -1) | 0);
out(n(-7) % 3); out(n(7) % -3); out(n(-8) % 4); out(-7 % 3); out(n(5) % 1);
out(Math.trunc((n(6) * 7) / 4)); out(Math.trunc(n(5))); out(Math.trunc(((n(9) / 2))));
out(n(1) << 31); out(n(1) << 32); out(n(1) << n(33)); out(n(1) << n(-1)); out(n(-8) >> 1); out(n(-8) >>> 28);
out(~n(0)); out(~~n(5)); out(- -n(5)); out(+n(3)); out(+yes(true)); out(-yes(true)); out(Number(yes(false)));
out((n(-1) >>> 0) % 10); out(Math.trunc((n(-1) >>> 0) / 10)); out((n(-1) >>> n(32)) % n(-7)); out((-1 >>> 0) % 10);
out(n(-7) % (n(-1) >>> 0)); out(Math.trunc(n(-7) / (n(2) >>> 0))); out(Math.trunc((n(-2) >>> 0) / n(-3)));
is(n(-1) >>> 0 > 5); is(n(-1) >>> 0 === n(-1)); is(n(-1) < n(-1) >>> 0); is(n(-2) >>> 0 < n(-1) >>> 0); is(n(3) >>> 0 <= 3);
const hash = Math.imul(n(77), GOLDEN) >>> 0; out(hash % 1000); is(hash >= 0); out(hash | 0);
out(n(-1) & 0xffffffff); out(GOLDEN ^ n(1)); out(0xdeadbeef | 0); out(0x80000000 >> 4); out(~0xfffffffe);
out(n(3) ^ (n(1) & 1 ? 0xedb88320 : 0)); const mask = 0xff000000; out(n(-1) & mask);
out(2 ** 10); out(n(3) ** n(5)); out(n(-2) ** 31); out(n(0) ** n(0)); out(n(-1) ** n(-3)); out(Math.pow(n(7), 2));
out(Math.abs(n(-5))); out(Math.abs(n(5))); out(Math.abs(-3)); out(Math.abs(n(MIN)) | 0);
out(Math.sign(n(-9))); out(Math.sign(n(0))); out(Math.sign(n(MAX))); out(Math.sign(n(MIN)));
out(Math.min(say(3), say(1), say(2))); out(Math.max(say(-3), 1, say(2))); out(Math.min(n(4))); out(Math.max(MIN, MAX));
out(Math.imul(n(MAX), n(MAX))); out(Math.imul(0xffffffff, 5));
let x = 5; out(x++); out(x); out(++x); out(x--); out(--x); out(x++ + x++); out(x);
let x = 7; x += 3; out(x); x -= 20; out(x); x *= -3; out(x); x %= 7; out(x); x **= 5; out(x);
let x = -77; x <<= 3; out(x); x >>= 1; out(x); x >>>= 4; out(x); x &= 0xff0; out(x); x |= 5; out(x); x ^= -1; out(x);
let a = 1, b = 2; a = b = 7; out(a); out(b); out((a = 3) + (b = 4)); out((a++, b++, a + b));
out(Way.Up); out(Way.Left); out(Way.Right); out(Way.Back); out(Flag.Both); out(Flag.Top); out(TABLE[Way.Up + 1]);
let way: Way = Way.Down; way++; is(way === Way.Left); const count: Count = way as number; out(<number>count satisfies Count);
`;

export const EVALUATION_ORDER = String.raw`
out(say(1) - say(2) * say(3)); is(say(1) < say(2)); out(say(1) << say(2)); out(say(7) % say(4));
let x = 1; out(x + (x = 5)); out((x = 2) + x); out(x * (x++ + x)); is(x < (x = 9));
let x = 1; x += x += 2; out(x); x = x++; out(x); x -= x--; out(x);
global = 1; out(global + bump()); out(bump() + global); global += bump(); out(global); is(global < bump());
let x = 3; out(Math.min(x, (x = 1) + 5)); out(Math.max(x++, x++, 0)); out(six(x, x++, x, (x = 0), x, x--));
const a = [0, 0, 0]; let i = 0; a[i++] = i; a[i] = i++ + 5; a[i] += i = 0; out(a[0]); out(a[1]); out(a[2]);
let a = [1, 2]; const old = a; a[0] = (a = [8, 9])[1]; out(old[0]); out(a[0]); out(a[(a = old).length - 1]);
let v = new Vec(1); const old = v; v.x = (v = new Vec(5)).y; out(old.x); out(v.x); v.x += (v = old).x; out(v.x);
const a = [5, 6]; a[say(0)] += say(2); a[say(1)]++; a[say(0)] = say(a[0]); out(a[0]); out(a[1]);
const a = [1]; a[0] += a[0] = 10; out(a[0]); const v = new Vec(2); v.x += v.scale(3).y; out(v.x);
let v = new Vec(1); out(v.plus((v = new Vec(10))).x);
const a = [say(1), say(2)]; const p = { y: say(3), x: say(4) }; out(a[1] + p.x * 10 + p.y);
let x = 1; const a = [x, x++, x]; const p = { y: x++, x }; out(a[0] + a[1] * 10 + a[2] * 100); out(p.x); out(p.y);
out(defaults(1)); out(defaults(1, say(5))); out(defaults(1, 2, 3)); out(overloaded(5)); out(overloaded(5, 3));
new Order(); new Order(say(9)); out(new Order(4, true).late);
let a = 1, b = 2; [a, b] = [b, a]; out(a); out(b); const t = [3, 4]; [t[0], a, t[a]] = [t[1], 1, t[0]]; out(t[0]); out(t[1]);
out(say(2) * 0); out(0 & say(3)); say(4) + 1; void say(5);
`;

export const LOGIC = String.raw`
out(n(0) || 5); out(n(3) || say(5)); out(n(0) && say(5)); out(n(3) && 5); out((n(0) || n(0)) && 1); out(0 || n(2));
const a = link(3), b = link(0); out((a && a.value) || 9); out((b && b.value) ?? 9); const big = b && b.value > 0; is(big === null); is((a && a.value > 0) === true);
let c = link(1), d = link(0); c &&= link(2); d &&= link(say(3)); out(c?.value ?? 0); is(d === null); is((c && c.next) === null);
is(yes(true) && yes(false)); is(yes(false) || yes(true)); is(!yes(true)); is(!!n(7)); is(!n(0)); is(Boolean(n(2)));
is(yes(true) === yes(true)); is(yes(true) !== n(1) > 0); is(yes(true) > yes(false)); is(n(1) == n(1)); is(n(1) != n(1));
if (say(0) && say(1)) say(2); if (say(3) || say(4)) say(5); if (!(say(6) && !say(0))) say(7); else say(8);
if ((say(0) || say(1)) && (say(0) || say(0) || text('a')) && link(1)) say(2);
if (say(1) ? say(0) : say(2)) say(3); if (say(0) ? true : say(4)) say(5); if (say(1) ? false : true) say(6);
say(1) && print('a'); say(0) && print('b'); say(0) || print('c'); say(1) ? print('d') : out(2);
out(n(1) ? (n(0) ? 1 : 2) : 3); out(n(0) ? 1 : n(0) ? 2 : 3); out(true ? say(1) : say(2));
is(!text('')); is(!text('a')); print(text('') || 'empty'); print(text('a') && 'then'); print(text('') && 'no');
is(link(0) === null); is(link(1) !== null); is(link(0) == null); is(!link(0)); is(!link(2)); is(null === link(0));
out((link(0) ?? new Link(5)).value); out((link(3) ?? new Link(say(5))).value); out((link(0) || link(4))!.value);
const a = link(1); const b = a && a.next; is(b === null); out(n(0) ?? 5);
let x = 0; x ||= say(4); x ||= say(5); x &&= say(0); x &&= say(6); out(x); let f = yes(false); f ||= true; is(f);
const a = new Link(1); a.next ??= new Link(say(2)); a.next ??= new Link(say(3)); out(a.next.value);
link(0)?.tell(); link(4)?.tell(); link(5)?.next?.tell(); is(!link(0)?.alive); if (link(1)?.alive) say(1);
out(link(0)?.value ?? -1); out(link(3)?.value ?? -1); out(n(1) + (link(3)?.next?.value || 7)); is(link(0)?.alive ?? false);
const rows: (number[] | null)[] = [null, [0, MAX]]; out(rows[0]?.[say(0)] ?? 5); out(rows[1]?.[say(0)] ?? 5); out(rows[1]?.[1] ?? 5);
is(link(0)?.value === 0); is(link(2)?.value === 2); is(link(0)?.alive !== false); is(link(1)?.next?.alive === true);
let s: string | null = null; is(!s); if (n(1)) s = ''; is(s === null); print(s ?? 'null'); print(s || 'false');
for (const v of [0, 1, -1, MIN, MAX, 1 << 30, -(1 << 30), 99]) { const m = maybe(v); is(m === null); is(!m); out(m ?? 42); out(m || 42); }
is(maybe(MAX) === maybe(MAX)); is(maybe(99) === maybe(99)); is(maybe(0) === maybe(99)); is(maybe(99) !== 0); is(MIN === maybe(MIN)); is(n(0) === null);
let best: number | null = null; for (const v of [3, MAX - 1, 7]) if (best === null || v > best) best = v; if (best !== null) { best++; best -= 2; out(best); }
let m = maybe(99); m ??= 4; out(m); m = null; out(Number(m)); out(Number(maybe(6))); out((m = 3) + 1); is((maybe(0) && 5) === 0);
const slots: (number | null)[] = [1, null, MAX]; out(slots.indexOf(null)); out(slots.indexOf(MAX)); is(slots.includes(0)); out(slots[0]! + 1);
let vote: boolean | null = null; is(vote === null); vote = n(1) ? yes(false) : null; is(vote === false); is(!vote); is(vote ?? true);
switch (maybe(99)) { case 0: say(0); break; case null: say(1); } switch (maybe(MAX)) { case null: say(2); break; case MAX: say(3); }
`;
