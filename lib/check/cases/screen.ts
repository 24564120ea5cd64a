import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from '../../abi/screen';
import { makeAttribute } from '../../machine/vga';
import type { Case, Milestone } from '../case';
import { demand } from '../verdict';
import type { Puppet } from '../puppet';
import type { Trial } from '../trial';
import { findOnScreen } from './steps';

function demandPlace(trial: Trial, text: string, x: number, y: number): void {
  if (trial.screen[y].startsWith(text, x)) return;
  const place = findOnScreen(trial, text);
  const happened = place ? `it is at column ${place.x} of row ${place.y}` : 'it is not on the screen';
  demand(false, `"${text}" at column ${x} of row ${y}`, happened);
}

function demandColours(trial: Trial, text: string, fg: Color, bg: Color): void {
  const place = findOnScreen(trial, text);
  demand(place !== undefined, `"${text}" on the screen`, 'it is not there');
  const start = place.y * SCREEN_COLUMNS + place.x;
  const cells = trial.target.machine.vga
    .attributes()
    .flat()
    .slice(start, start + text.length);
  const wrong = cells.find((attribute) => attribute !== makeAttribute(fg, bg));
  if (wrong !== undefined)
    demand(false, `"${text}" in ${fg} on ${bg}`, `it is in ${wrong & 15} on ${wrong >> 4}`);
}

function printAt(process: Puppet, trial: Trial, text: string, x: number, y: number): void {
  process.call('gotoxy', x, y);
  process.print(text);
  demandPlace(trial, text, x, y);
}

const CASES: Case[] = [
  {
    name: 'gotoxy',
    rule: 'gotoxy(x, y) moves the cursor to column x and row y.',
    calls: ['gotoxy', 'write'],
    restsOn: ['write'],
    run(process, trial) {
      printAt(process, trial, 'Qa', 5, 12);
      process.print('Qb');
      demandPlace(trial, 'Qb', 7, 12);
      printAt(process, trial, 'Qc', 60, 3);
    },
  },
  {
    name: 'gotoxy-edges',
    rule: 'gotoxy reaches every column, 0 to 79, and every row, 0 to 24.',
    calls: ['gotoxy', 'write'],
    restsOn: ['gotoxy'],
    run(process, trial) {
      printAt(process, trial, 'Qa', 0, 9);
      printAt(process, trial, 'Qb', 30, 0);
      printAt(process, trial, '@', SCREEN_COLUMNS - 1, 10);
      printAt(process, trial, 'Qc', 30, SCREEN_ROWS - 1);
    },
  },
  {
    name: 'set-color',
    rule: 'set_color(fg, bg) colours all later writes, and no earlier one.',
    calls: ['set_color', 'write'],
    restsOn: ['write'],
    run(process, trial) {
      process.call('set_color', Color.Red, Color.Blue);
      process.print('Qa');
      process.print('Qb');
      demandColours(trial, 'Qa', Color.Red, Color.Blue);
      process.call('set_color', Color.Cyan, Color.Brown);
      process.print('Qc');
      demandColours(trial, 'Qb', Color.Red, Color.Blue);
      demandColours(trial, 'Qc', Color.Cyan, Color.Brown);
    },
  },
  {
    name: 'set-color-bright',
    rule: 'set_color takes the foregrounds 8 to 15 too.',
    calls: ['set_color', 'write'],
    restsOn: ['set-color'],
    isAdvice: true,
    run(process, trial) {
      process.call('set_color', Color.White, Color.Black);
      process.print('Qa');
      demandColours(trial, 'Qa', Color.White, Color.Black);
    },
  },
  {
    name: 'screen-habits',
    rule: 'gotoxy and set_color refuse what is out of range.',
    calls: ['gotoxy', 'set_color'],
    isAdvice: true,
    run(process) {
      for (const [call, a, b] of [
        ['gotoxy', SCREEN_COLUMNS, 0],
        ['gotoxy', 0, SCREEN_ROWS],
        ['gotoxy', -1, 0],
        ['gotoxy', 0, -1],
        ['set_color', 16, 0],
        ['set_color', 0, -1],
      ] as const) {
        demand(process.call(call, a, b) < 0, `an error for ${call}(${a}, ${b})`, 'there was none');
      }
    },
  },
];

export const SCREEN: Milestone = {
  title: 'gotoxy and set_color',
  points: 1,
  calls: ['gotoxy', 'set_color'],
  cases: CASES,
};
