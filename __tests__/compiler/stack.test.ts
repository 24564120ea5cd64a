/* Most functions do not check the stack, so the compiler must know how much they need. */
import { runSource } from '../support/programs';
import { IMPORTS } from './support/both-ways';

const chain = (length) =>
  Array.from(
    { length },
    (_, i) => `function f${i}(n: number): number { return ${i > 0 ? `f${i - 1}(n) + 1` : 'n'}; }`,
  ).join('\n');

test('a long chain of calls below a circle of them never reaches the heap', () => {
  const { deaths, output } = runSource(`${IMPORTS}${chain(100)}
    function ping(heap: Int32Array): void { f99(1); for (const word of heap) if (word !== 0) print('hit'); pong(heap); }
    function pong(heap: Int32Array): void { ping(heap); }
    export function main() { new Int32Array(19_000); ping(new Int32Array(8)); }`);
  expect(output).toBe('');
  expect(deaths).toMatchObject([{ message: expect.stringMatching(/stack overflow.* in p[io]ng/) }]);
});
