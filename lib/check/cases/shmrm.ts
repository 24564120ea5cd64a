import { hex } from '../../abi/hex';
import { PAGE_SIZE } from '../../abi/memory-map';
import { SHARED_PAGE_COUNT } from '../../abi/syscalls';
import type { Case, Milestone } from '../case';
import { demand } from '../verdict';
import type { Puppet } from '../puppet';
import { attach, freeAddress, LAST_WORD } from './steps';

const ID = 4;

function attachAndFill(process: Puppet, id: number, value: number): number {
  const address = attach(process, id);
  process.fillPage(address, value);
  return address;
}

function demandZeroed(process: Puppet, id = ID): void {
  const address = attach(process, id);
  process.sees(address, 0, 'since the page was marked and its last mapping has gone');
  for (let at = address; at < address + PAGE_SIZE; at += 4)
    if (process.space.readWord(at) !== 0) process.sees(at, 0, 'since the whole page is zeroed');
}

const DETACHING: Case[] = [
  {
    name: 'shmdt-unmaps',
    rule: 'shmdt(addr) removes the mapping.',
    calls: ['shmat', 'shmdt'],
    restsOn: ['shmat-several'],
    run(process, trial) {
      const address = attachAndFill(process, ID, 11);
      process.call('shmdt', address);
      demand(!process.mayWrite(address), `no page at ${hex(address)}`, 'the page table still has it');
      const seen = trial.mayCrash(() => process.tryLoad(address));
      demand(seen !== 11, 'a page fault', 'the process still read the page: the TLB was not flushed');
    },
  },
  {
    name: 'shmdt-only-that',
    rule: 'shmdt removes one mapping of a shared page, and nothing else.',
    calls: ['shmat', 'shmdt'],
    restsOn: ['shmat-several'],
    run(process, trial) {
      const [first, second] = [attachAndFill(process, 1, 11), attachAndFill(process, 2, 22)];
      process.call('shmdt', first);
      process.sees(second, 22, 'as before');
      const own = process.page(1);
      process.store(own, 33);
      trial.advise(process.call('shmdt', own) < 0, 'shmdt gives no error for a page that is not shared.');
      demand(process.frameAt(own) !== undefined, `the data page at ${hex(own)} to stay`, 'shmdt unmapped it');
      process.sees(own, 33, 'as before');
    },
  },
  {
    name: 'shmdt-keeps',
    rule: 'Without shmrm, a page keeps its content when its last mapping goes.',
    calls: ['shmat', 'shmdt'],
    restsOn: ['shmat-several', 'shmdt-unmaps'],
    run(process) {
      process.call('shmdt', attachAndFill(process, ID, 11));
      attachAndFill(process, ID + 1, 22);
      process.sees(attach(process, ID) + LAST_WORD, 11, 'which it wrote before shmdt');
    },
  },
];

const REMOVING: Case[] = [
  {
    name: 'shmrm-zeroes',
    rule: 'A page that shmrm has marked is zeroed when its last mapping goes.',
    calls: ['shmat', 'shmdt', 'shmrm'],
    restsOn: ['shmat-several'],
    run(process) {
      const [address, other] = [attachAndFill(process, ID, 11), attachAndFill(process, ID + 1, 22)];
      process.call('shmrm', ID);
      process.sees(address, 11, 'since the page is still mapped');
      process.call('shmdt', address);
      demandZeroed(process);
      process.sees(other, 22, 'since that page was not marked');
    },
  },
  {
    name: 'shmrm-every-page',
    rule: 'shmdt and shmrm work on each of the ten pages.',
    calls: ['shmat', 'shmdt', 'shmrm'],
    restsOn: ['shmat-null', 'shmdt-unmaps', 'shmrm-zeroes'],
    run(process) {
      for (let id = 0; id < SHARED_PAGE_COUNT; id++) {
        const address = attachAndFill(process, id, 11);
        process.call('shmrm', id);
        process.call('shmdt', address);
        demand(!process.mayWrite(address), `no page at ${hex(address)}`, 'the page table still has it');
        demandZeroed(process, id);
      }
    },
  },
  {
    name: 'shmrm-waits',
    rule: 'A marked page keeps its content for as long as any process maps it.',
    calls: ['shmat', 'shmdt', 'shmrm', 'fork'],
    restsOn: ['shmat-shares', 'shmrm-zeroes'],
    run(parent) {
      const child = parent.fork();
      const childs = attach(child, ID);
      const parents = attachAndFill(parent, ID, 11);
      parent.call('shmrm', ID);
      parent.call('shmdt', parents);
      child.sees(childs, 11, 'since it still maps the page');
      child.call('shmdt', childs);
      demandZeroed(parent);
    },
  },
  {
    name: 'shmrm-after-fork',
    rule: 'If fork passes a mapping on, that one counts too.',
    calls: ['shmat', 'shmdt', 'shmrm', 'fork'],
    restsOn: ['shmat-shares', 'shared-after-fork', 'shmrm-zeroes'],
    run(parent) {
      const address = attachAndFill(parent, ID, 11);
      const frame = parent.frameAt(address);
      const child = parent.fork();
      const isPassedOn = child.frameAt(address) === frame;
      parent.call('shmrm', ID);
      parent.call('shmdt', address);
      if (isPassedOn) {
        child.sees(address, 11, 'since it still maps the page');
        child.call('shmdt', address);
      }
      demandZeroed(parent);
    },
  },
  {
    name: 'shmrm-after-exit',
    rule: 'A process that has ended maps nothing, so it does not keep a marked page from being zeroed.',
    calls: ['shmat', 'shmdt', 'shmrm', 'fork', 'exit'],
    restsOn: ['shmat-shares', 'exit', 'shmrm-zeroes'],
    run(parent) {
      const child = parent.fork();
      attach(child, ID);
      const address = attachAndFill(parent, ID, 11);
      parent.call('shmrm', ID);
      child.exit();
      parent.sees(address, 11, 'since it still maps the page');
      parent.call('shmdt', address);
      demandZeroed(parent);
    },
  },
  {
    name: 'shmrm-at-exit',
    rule: 'A marked page is zeroed also when its last mapping goes with an exit.',
    calls: ['shmat', 'shmrm', 'fork', 'exit'],
    restsOn: ['shmrm-after-exit'],
    run(parent) {
      const child = parent.fork();
      attachAndFill(child, ID, 11);
      child.call('shmrm', ID);
      child.exit();
      demandZeroed(parent);
    },
  },
  {
    name: 'shmrm-habits',
    rule: 'Zeroing spends the mark, a page with no mapping is zeroed at once, and bad arguments are refused.',
    calls: ['shmat', 'shmdt', 'shmrm'],
    restsOn: ['shmrm-zeroes', 'shmdt-keeps'],
    isAdvice: true,
    run(process, trial) {
      const holds = (): number => {
        const address = attach(process, ID);
        const value = process.load(address);
        process.store(address, 11);
        process.call('shmdt', address);
        return value;
      };
      const address = attach(process, ID);
      process.call('shmrm', ID);
      process.call('shmdt', address);
      holds();
      trial.advise(
        holds() === 11,
        "shmrm's mark stays after the zeroing, so the page is zeroed again and again.",
      );
      process.call('shmrm', ID);
      trial.advise(holds() === 0, 'shmrm does not zero a page that has no mapping.');
      trial.advise(process.call('shmrm', SHARED_PAGE_COUNT) < 0, `shmrm takes page ${SHARED_PAGE_COUNT}.`);
      trial.advise(
        process.call('shmdt', freeAddress(process)) < 0,
        'shmdt takes an address where nothing is.',
      );
    },
  },
];

export const SHMRM: Milestone = {
  title: 'shmdt and shmrm',
  points: 2,
  calls: ['shmat', 'shmdt', 'shmrm'],
  cases: [...DETACHING, ...REMOVING],
};
