import type { Case, Milestone } from '../case';
import { demand } from '../verdict';
import type { Pending, Puppet } from '../puppet';
import type { Trial } from '../trial';
import { BLANK, codeAddress, quoted, type } from './steps';

const ROOM = 8;

function beginRead(process: Puppet, maxchars: number): Pending {
  process.putText(process.page(0), BLANK.repeat(ROOM));
  return process.begin('read', process.page(0), maxchars);
}

function demandKeys(process: Puppet, count: number, keys: string): void {
  const got = process.textAt(process.page(0), keys.length);
  demand(count === keys.length, `read to give ${keys.length}`, `it gave ${Math.max(count, -1)}`);
  demand(got === keys, `${quoted(keys)} in the buffer`, `it holds ${quoted(got)}`);
}

function demandAtOnce(process: Puppet, keys: string): void {
  const read = beginRead(process, ROOM);
  demand(read.hasReturned(), 'read to return at once', 'it waits');
  demandKeys(process, read.result(), keys);
}

/** Whether `read` comes back while no key has been typed. */
export function returnsWithoutKeys(process: Puppet): boolean {
  return beginRead(process, 1).hasReturned();
}

/** A `read` that waits may do so for one key or for all, so this types until it returns. */
function typeUntilRead(trial: Trial, process: Puppet, read: Pending, keys: string): void {
  let typed = '';
  do {
    const key = keys[typed.length];
    trial.note(`you type "${key}"`);
    trial.tap(key);
    typed += key;
  } while (typed !== keys && !read.hasReturned());
  const count = read.result();
  demandKeys(process, count, typed.slice(0, Math.max(count, 1)));
}

const EITHER_READ: Case[] = [
  {
    name: 'read-key',
    rule: 'read gives a key that was typed, and the number of keys.',
    calls: ['read'],
    restsOn: ['keys-stored'],
    run(process, trial) {
      type(trial, process, 'j');
      demandKeys(process, beginRead(process, 1).result(), 'j');
    },
  },
  {
    name: 'read-max',
    rule: 'read gives no more than maxchars keys, and leaves the others for later.',
    calls: ['read'],
    restsOn: ['keys-kept'],
    run(process, trial) {
      type(trial, process, 'jkl');
      demandKeys(process, beginRead(process, 2).result(), 'jk');
      const next = process.textAt(process.page(0) + 2, 1);
      demand(next === BLANK || next === '\0', 'b[2] to be left alone', `it holds ${quoted(next)}`);
      trial.advise(next === BLANK, 'read writes a 0 after maxchars bytes, where the buffer may have ended.');
      demandKeys(process, beginRead(process, 1).result(), 'l');
    },
  },
  {
    name: 'read-habits',
    rule: 'read refuses a negative count and a buffer in the code, and loses no key by that.',
    calls: ['read'],
    restsOn: ['read-key'],
    isAdvice: true,
    run(process, trial) {
      const code = codeAddress(process);
      type(trial, process, 'j');
      demand(beginRead(process, -1).result() < 0, 'an error for a negative count', 'read took it');
      if (code) demand(process.call('read', code, 1) < 0, 'an error for a page of code', 'read took it');
      demandKeys(process, beginRead(process, 1).result(), 'j');
    },
  },
];

export const READ_AT_ONCE: Milestone = {
  title: 'read does not block',
  points: 1,
  calls: ['read'],
  cases: [
    ...EITHER_READ,
    {
      name: 'read-none',
      rule: 'With no key waiting, read gives 0 at once.',
      calls: ['read'],
      run: (process) => demandAtOnce(process, ''),
    },
    {
      name: 'read-fewer',
      rule: 'With fewer than maxchars keys waiting, read gives those at once.',
      calls: ['read'],
      restsOn: ['keys-kept'],
      run(process, trial) {
        type(trial, process, 'jk');
        demandAtOnce(process, 'jk');
        demandAtOnce(process, '');
      },
    },
  ],
};

export const READ_THAT_WAITS: Milestone = {
  title: 'read blocks',
  points: 1,
  calls: ['read'],
  cases: [
    ...EITHER_READ,
    {
      name: 'read-waits',
      rule: 'With no key waiting, read blocks: until there is one, or until there are maxchars.',
      calls: ['read'],
      restsOn: ['keys-kept'],
      run(process, trial) {
        const read = beginRead(process, 3);
        demand(!read.hasReturned(), 'read to wait for a key', 'it returned at once');
        typeUntilRead(trial, process, read, 'jkl');
      },
    },
    {
      name: 'read-others-run',
      rule: 'While one process waits in read, the others run. The keys go to the one that waits.',
      calls: ['read', 'fork'],
      restsOn: ['read-waits', 'fork-apart'],
      run(parent, trial) {
        const child = parent.fork();
        child.store(child.page(0), 11);
        const read = beginRead(parent, 2);
        child.sees(child.page(0), 11, 'which it wrote there');
        typeUntilRead(trial, parent, read, 'jk');
        child.sees(child.page(0), 11, 'as before');
      },
    },
  ],
};
