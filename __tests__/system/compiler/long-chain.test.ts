import { runSource } from '../../support/programs';

test("a chain of calls may be longer than the compiler's own stack", () => {
  const chain = Array.from(
    { length: 3000 },
    (_, i) => `function f${i + 1}(): number { return f${i}() + 1; }`,
  );
  const source = `function f0(): number { return 0; } ${chain.join('\n')} console.log(f3000());`;
  expect(runSource(source).output).toBe('3000\n');
});
