/* The base kernel's calls that need no second process. */
import type { Case } from '../case';
import { demand } from '../verdict';
import { NULL } from '../puppet';
import { findOnScreen, freeAddress, KERNEL_ADDRESS, type } from './steps';

const LONG_TEXT = Array.from({ length: 175 }, (_, i) => `${1000 + i}`).join('');

/** If this one fails, no other is tried. */
export const START: Case = {
  name: 'start',
  rule: 'The kernel starts the user program, and lets it run.',
  calls: [],
  run(process, trial) {
    process.store(process.page(0), 11);
    trial.note('a few ticks pass');
    trial.pass(0.2);
    process.sees(process.page(0), 11, 'which it wrote there');
  },
};

export const BASE_CALLS: Case[] = [
  {
    name: 'write',
    rule: 'write shows its bytes on the screen, and gives their number.',
    calls: ['write'],
    run(process, trial) {
      const count = process.print('Quixotic');
      demand(findOnScreen(trial, 'Quixotic') !== undefined, 'the text on the screen', 'it is not there');
      demand(count === 8, 'write to give 8', `it gave ${Math.max(count, -1)}`);
    },
  },
  {
    name: 'write-long',
    rule: 'write takes a long text too.',
    calls: ['write'],
    restsOn: ['write'],
    run(process, trial) {
      let printed = '';
      trial.target.journal.onText = (text) => (printed += text);
      const count = process.print(LONG_TEXT);
      demand(count > 0 && count <= LONG_TEXT.length, `a count up to ${LONG_TEXT.length}`, `it was ${count}`);
      // A screen may start again at its top, and a clock may be drawn over it.
      const copies = [trial.screen.join('').repeat(2), printed];
      const isWhole = copies.some((copy) => copy.includes(LONG_TEXT.slice(0, count)));
      demand(isWhole, `those ${count} bytes on the screen, in order`, 'it shows something else');
    },
  },
  {
    name: 'write-refuses',
    rule: 'write refuses a bad descriptor, a negative size and NULL.',
    calls: ['write'],
    run(process) {
      for (const [what, ...args] of [
        ['descriptor 77', 77, process.page(0), 1],
        ['a negative size', 1, process.page(0), -1],
        ['NULL', 1, NULL, 1],
      ] as const) {
        demand(process.call('write', ...args) < 0, `an error for ${what}`, 'write took it');
      }
    },
  },
  {
    name: 'write-buffer',
    rule: "write refuses a buffer that is not the process's own memory.",
    calls: ['write'],
    run(process) {
      demand(
        process.call('write', 1, KERNEL_ADDRESS, 4) < 0,
        "an error for the kernel's memory",
        'write took it',
      );
      demand(
        process.call('write', 1, freeAddress(process), 4) < 0,
        'an error for an unmapped page',
        'write took it',
      );
    },
  },
  {
    name: 'read-buffer',
    rule: "read refuses a buffer that is not the process's own memory.",
    calls: ['read'],
    restsOn: ['read-key'],
    run(process, trial) {
      for (const [what, address] of [
        ['NULL', NULL],
        ["the kernel's memory", KERNEL_ADDRESS],
        ['an unmapped page', freeAddress(process)],
      ] as const) {
        type(trial, process, 'j');
        demand(process.call('read', address, 1) <= 0, `an error for ${what}`, 'read put a key there');
      }
    },
  },
  {
    name: 'gettime',
    rule: 'gettime counts the ticks of the clock.',
    calls: ['gettime'],
    run(process, trial) {
      const before = process.call('gettime');
      trial.note('half a second passes');
      trial.pass(0.5);
      // One tick proves little: without its EOI, it is the last.
      const ticks = process.call('gettime') - before;
      demand(ticks > 1, 'the count to go up by about 9', `it went up by ${ticks}`);
    },
  },
  {
    name: 'getpid',
    rule: "getpid gives the process's PID.",
    calls: ['getpid'],
    run(process) {
      const [pid, again] = [process.call('getpid'), process.call('getpid')];
      demand(pid >= 0 && again === pid, 'the same PID twice', pid < 0 ? 'it gave an error' : 'they differ');
    },
  },
];
