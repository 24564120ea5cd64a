import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../support/cli';
import { compileSource } from '../../support/programs';

const { path, put, run } = scratchFolder();

const RATE = 44_100;

function record(...args: string[]): Int16Array {
  expect(run(...args, '--headless', '--wav', 'out.wav').status).toBe(0);
  return new Int16Array(new Uint8Array(readFileSync(join(path, 'out.wav'))).buffer, 44);
}

test("--wav has a program's note at its pitch, from its frame to the program's end", () => {
  const source = `import { set_voice, Voice, wait_frame } from 'zeos-galaxian/libc';
    export function main(): void {
      for (let i = 0; i < 90; i++) {
        if (i === 30) set_voice(Voice.Square1, 440, 15);
        wait_frame();
      }
    }`;
  put('note', compileSource(source));
  const samples = record('run', './note');
  expect(samples.findIndex(Boolean) / RATE).toBeCloseTo(0.5, 3);
  expect(samples.length / RATE).toBeCloseTo(1.5, 3);
  expect(samples.filter((value, i) => value > 0 && samples[i - 1] <= 0)).toHaveLength(440);
});

test('the game is silent until M, and sounds the same each time', () => {
  const args = ['--seconds', '1.5', '--keys', '0.2:space 0.5:m'];
  const [first, second] = [record(...args), record(...args)];
  expect(first.findIndex(Boolean) / RATE).toBeCloseTo(0.53, 1);
  expect(Buffer.from(first.buffer).equals(Buffer.from(second.buffer))).toBe(true);
});

test.each([
  ['-', 'not stdout'],
  ['nowhere/out.wav', 'cannot write nowhere/out.wav'],
])('--wav %s is refused', (file, message) => {
  const { status, stderr } = run('--headless', '--seconds', '0', '--wav', file);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
