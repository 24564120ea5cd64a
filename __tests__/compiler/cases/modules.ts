/** Programs of several files. Each file starts by importing `print` and `printNumber`. */
export const MODULES = {
  'a file without an exported main is a script': {
    'main.ts': `import { greet } from './other'; function main() { greet(1); } main(); for (const n of [2, 3]) greet(n);`,
    'other.ts': `export function main() { print('never'); } export const greet = (n: number) => console.log('hello', n);`,
  },
  "a program's own names come before those of libc and Node": {
    'main.ts': `import * as libc from 'zeos-galaxian/libc';
      class Console { log(n: number) { printNumber(-n); } push(n: number) { printNumber(n); } }
      const console = new Console(), sleep = (n: number) => console.log(n);
      function random(): number { return 4; }
      sleep(random()); console.push(libc.random(1));`,
  },
  'random gives the same numbers': {
    'main.ts': `import { random, seedRandom } from 'zeos-galaxian/libc';
      for (const seed of [0, 1, -5]) { seedRandom(seed); for (const n of [1, 6, 1000, 1500000000, 2147483647]) console.log(random(n), random(n)); }`,
  },
  'each runs once, after its imports': {
    'main.ts': `import { a } from './a'; import './lib/b'; print('m'); export function main(): void { printNumber(a); }`,
    'a.ts': `import { c } from './lib'; print('a'); export const a = c + 1;`,
    'lib/b.ts': `import { c } from '../lib/index.js'; import '../a'; print('b'); printNumber(c);`,
    'lib/index.ts': `export let c = 0; for (let i = 0; i < 4; i++) { const twice = [i, i]; c += twice[1]; } print('c');`,
  },
  'one that gives only types never runs': {
    'main.ts': `import { A } from './a'; import type { B } from './b'; import { unused } from './c'; import { d } from './d';
      export type { B as Other } from './b'; export { type A } from './a';
      export function main(): void { const none: A | null = null; const b: B = 2; const o = { d }; printNumber(b + o.d); }`,
    'a.ts': `print('a'); export class A {}`,
    'b.ts': `print('b'); export type B = number;`,
    'c.ts': `print('c'); export const unused = 1;`,
    'd.ts': `print('d'); export const d = 1;`,
  },
  'namespaces, defaults, renames and re-exports share one variable': {
    'main.ts': `import * as all from './all'; import tick, { count as seen } from './counter';
      function start(): void { tick(); all.step(); all.inner.default(); printNumber(seen + all.count + all.Kind.B);
        printNumber(new all.inner.Cell().value + all.inner.Cell.SIZE); }
      export { start as main };`,
    'all.ts': `export * from './counter'; export * as inner from './counter'; export { default as step } from './counter';`,
    'counter.ts': `export let count = 0; export enum Kind { A, B } export class Cell { static SIZE = 4; value = count; }
      export default function (): void { count++; }`,
  },
  'a circle starts at its far end': {
    'main.ts': `import { even, LIMIT } from './even'; export const main = (): void => { print(\`\${even(LIMIT)}\`); };`,
    'even.ts': `import { odd } from './odd'; print('e'); export const LIMIT = 7; export enum Step { One = 1 }
      export function even(n: number): boolean { return n === 0 || odd(n - 1); }`,
    'odd.ts': `import { even, LIMIT, Step } from './even'; print(\`o\${even(0)}\`);
      export function odd(n: number): boolean { return n !== 0 && n < LIMIT && even(n - Step.One); }`,
  },
  'a function may run before a variable that it does not reach': {
    'main.ts': `function get(late: boolean): number { return late ? LATE + new Later().value + count++ + twice(2) : 1; }
      const EARLY = get(false); const LATE = EARLY + 1; let count = 5; class Later { value = LATE; }
      const twice = (n: number) => 2 * n; export function main(): void { printNumber(get(true)); printNumber(get(true)); }`,
  },
  'names may repeat, and initialisers see earlier assignments': {
    'main.ts': `import { get as other } from './other'; let value = 1; value += 4; const copy = value; value++;
      const TABLE = [1, 2]; TABLE[0] = 7; const first = TABLE[0]; function get(): number { return value; }
      export function main(): void { print(\`\${get()} \${other()} \${copy} \${first}\`); }`,
    'other.ts': `const value = 20; export function get(): number { return value; }`,
  },
};
