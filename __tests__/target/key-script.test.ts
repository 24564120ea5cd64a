import { Machine } from '../../lib/machine/machine';
import { Scancode } from '../../lib/abi/scancodes';
import { parseKeyScript, scheduleKeys } from '../../lib/target/key-script';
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

test('a script works the mouse', () => {
  const machine = new Machine({ hz: 1, mips: 1, frames: 1 });
  scheduleKeys(machine, parseKeyScript('1:mouse=40,12 2:click 3:MOUSE=7 4:+click 5:-click'));
  const seen = [1, 2, 3, 4, 5].map((seconds) => {
    machine.clock.now = machine.clock.timeAt(seconds);
    machine.clock.ringAlarms();
    const { column, row, isDown, clicks } = machine.mouse;
    return `${column},${row} ${isDown} ${clicks}`;
  });
  expect(seen).toEqual(['40,12 false 0', '40,12 false 1', '7,12 false 1', '7,12 true 2', '7,12 false 2']);
});

test.each(['mouse', 'mouse=80', 'mouse=1,25', 'mouse=-1', 'mouse=1.5', '+mouse=3'])(
  '%s is refused',
  (name) => {
    expect(() => parseKeyScript(`1:${name}`)).toThrow('mouse=COLUMN,ROW, from 0,0 to 79,24');
  },
);
