import fs from 'node:fs';
import { ProcessTty } from '../../lib/terminal/tty';

const { platform } = process;
const pretend = (value: string) => Object.defineProperty(process, 'platform', { value });

afterEach(() => {
  jest.restoreAllMocks();
  pretend(platform);
});

test('on Windows glyphs go through the stream, which translates them, and nothing is stopped', () => {
  pretend('win32');
  for (const source of [process, process.stdin, process.stdout]) jest.spyOn(source, 'on').mockReturnThis();
  const direct = jest.spyOn(fs, 'writeSync').mockReturnValue(0);
  const stream = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
  const tty = new ProcessTty();
  expect(tty.write(Buffer.from('█'))).toBe(3);
  expect(stream.mock.calls).toEqual([[Buffer.from('█')]]);
  expect(direct).not.toHaveBeenCalled();
  expect(tty.canStop).toBe(false);
});
