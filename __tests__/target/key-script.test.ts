import { Scancode } from '../../lib/abi/scancodes';
import { parseKeyScript } from '../../lib/target/key-script';
import { expectReadOrRefused } from '../support/read-or-refused';

describe('a key script', () => {
  test('taps, presses and releases', () => {
    const steps = parseKeyScript(' 0.5:space 1:+LEFT\n2:-left 3:A 4:- 5:+- 6:: ');
    expect(
      steps.map(
        ({ seconds, action, keystroke: { key, shift } }) =>
          `${seconds} ${action} ${shift ? '^' : ''}${Scancode[key]}`,
      ),
    ).toEqual([
      '0.5 tap Space',
      '1 press Left',
      '2 release Left',
      '3 tap ^A',
      '4 tap Minus',
      '5 press Minus',
      '6 tap ^Semicolon',
    ]);
  });

  test.each([
    'space',
    '1:',
    ':a',
    '-1:a',
    '1,5:a',
    'Infinity:a',
    '1e999:a',
    '1:lefty',
    '1:ñ',
    '1:constructor',
  ])('refuses %s by name', (step) => {
    expect(() => parseKeyScript(`0:a ${step}`)).toThrow(`"${step}"`);
  });
});

test('any key script is read, or refused in one line', () => {
  expectReadOrRefused(parseKeyScript, ['1', '.', 'e', ':', '+', '-', 'left', 'a', ' ', ' 1:a ']);
});
