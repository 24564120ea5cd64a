import { hex } from '../../abi/hex';
import { PAGE_SIZE } from '../../abi/memory-map';
import { SHARED_PAGE_COUNT } from '../../abi/syscalls';
import { ENTRIES_PER_TABLE, PRESENT } from '../../machine/paging';
import type { Case, Milestone } from '../case';
import { demand } from '../verdict';
import { NULL, type Puppet } from '../puppet';
import {
  attach,
  codeAddress,
  freeAddress,
  inheritOrAttach,
  KERNEL_ADDRESS,
  LAST_WORD,
  pagesWith,
} from './steps';

const TABLE_SPAN = ENTRIES_PER_TABLE * PAGE_SIZE;

/** Calls `shmat`, and demands a new, usable page at the address that it gives, unless it gives an error. */
function tryShmat(process: Puppet, id: number, wish: number): number {
  const before = new Map(pagesWith(process, PRESENT).map((page) => [page, process.frameAt(page)]));
  const address = process.call('shmat', id, wish);
  if (before.has(wish)) {
    demand(
      process.frameAt(wish) === before.get(wish),
      `${hex(wish)} to keep its page`,
      'shmat mapped over it',
    );
  }
  if (address < 0) return address;
  const isPageNumber = !before.has(address * PAGE_SIZE) && process.frameAt(address * PAGE_SIZE) !== undefined;
  const gave = `it gave ${hex(address)}`;
  demand(
    !isPageNumber || process.mayWrite(address),
    'the address of the page',
    `${gave}, which is the page's number`,
  );
  demand(address !== NULL && address % PAGE_SIZE === 0, 'the address of the page', gave);
  demand(!before.has(address), 'an address that was empty', `${gave}, which was in use`);
  demand(
    process.mayWrite(address),
    `a page at ${hex(address)} that it may write to`,
    'the page table has none',
  );
  process.store(address + LAST_WORD, 100 + id);
  return address;
}

function shmat(process: Puppet, id: number, wish: number): number {
  const address = tryShmat(process, id, wish);
  demand(address > 0, `shmat to map page ${id} at an empty address`, 'it gave an error');
  return address;
}

const CASES: Case[] = [
  {
    name: 'shmat-address',
    rule: 'shmat(id, addr) maps the page at addr, if that is possible.',
    calls: ['shmat'],
    run(process) {
      // A kernel may keep some addresses to itself. Those next to one of its own choice should be possible.
      const grants = (id: number, wish: number): boolean => tryShmat(process, id, wish) === wish;
      if ([64, 200, 500].some((pages, id) => grants(id, freeAddress(process, pages)))) return;
      const own = shmat(process, 3, NULL);
      const isGranted = [2, -2].some((pages, i) => grants(4 + i, own + pages * PAGE_SIZE));
      demand(isGranted, 'shmat to grant a free address', 'it granted none of five');
    },
  },
  {
    name: 'shmat-several',
    rule: 'A process may map several pages, and each is memory of its own.',
    calls: ['shmat'],
    run(process) {
      const addresses = [4, 5].map((id) => attach(process, id));
      addresses.forEach((address, i) => process.store(address, 11 + i));
      addresses.forEach((address, i) => process.sees(address, 11 + i, 'which it wrote there'));
    },
  },
  {
    name: 'shmat-null',
    rule: 'With NULL, shmat finds an empty address, for each of the ten pages.',
    calls: ['shmat'],
    run(process, trial) {
      const addresses = Array.from({ length: SHARED_PAGE_COUNT }, (_, id) => shmat(process, id, NULL));
      const pages = pagesWith(process, PRESENT).filter(
        (page) => Math.abs(page - process.page(0)) < 32 * PAGE_SIZE,
      );
      addresses.forEach((address, id) => {
        const twin = [...addresses, ...pages].find(
          (it) => it !== address && process.frameAt(it) === process.frameAt(address),
        );
        demand(twin === undefined, `page ${id} to have a frame of its own`, `${hex(twin ?? 0)} has the same`);
      });
      trial.advise(
        addresses.every((address) => process.space.readWord(address) === 0),
        'A new shared page is not zero.',
      );
    },
  },
  {
    name: 'shmat-taken',
    rule: 'If addr is in use, shmat maps the page at an empty address.',
    calls: ['shmat'],
    run(process) {
      const code = codeAddress(process);
      shmat(process, 1, attach(process, 0));
      shmat(process, 2, process.page(1));
      if (code) shmat(process, 3, code);
    },
  },
  {
    name: 'shmat-outside',
    rule: 'If addr is not one that a process can have, shmat does not use it.',
    calls: ['shmat'],
    run(process, trial) {
      const beyondItsTable = (process.page(0) | (TABLE_SPAN - 1)) + 1;
      [KERNEL_ADDRESS, beyondItsTable, 0x4000_0000].forEach((wish, id) => {
        const advice = 'For an address outside user space, shmat gives an error. It could find an empty one.';
        trial.advise(tryShmat(process, id, wish) > 0, advice);
      });
    },
  },
  {
    name: 'shmat-refuses',
    rule: 'An addr that is not page-aligned is an error, and the only pages are 0 to 9.',
    calls: ['shmat'],
    run(process) {
      for (const [what, id, address] of [
        ['an unaligned address', 0, freeAddress(process) + 4],
        ['an unaligned address', 0, freeAddress(process) + PAGE_SIZE / 2],
        [`page ${SHARED_PAGE_COUNT}`, SHARED_PAGE_COUNT, freeAddress(process)],
        ['page -1', -1, freeAddress(process)],
      ] as const) {
        // NULL is as good a way to say so as -1.
        demand(process.call('shmat', id, address) <= NULL, `an error for ${what}`, 'shmat took it');
      }
    },
  },
  {
    name: 'shmat-shares',
    rule: 'Processes that map the same page see the same memory.',
    calls: ['shmat', 'fork'],
    restsOn: ['fork-apart', 'shmat-several'],
    run(parent) {
      const child = parent.fork();
      const parents = attach(parent, 7);
      parent.store(parents, 11);
      attach(child, 2);
      const childs = attach(child, 7);
      child.sees(childs, 11, 'which the parent wrote');
      child.store(childs + LAST_WORD, 22);
      parent.sees(parents + LAST_WORD, 22, 'which the child wrote');
    },
  },
  {
    name: 'shmat-then-fork',
    rule: 'A page stays mapped when its process forks.',
    calls: ['shmat', 'fork'],
    restsOn: ['fork-apart', 'shmat-null', 'cow-beside-shared'],
    run(parent) {
      // These are where a `fork` that copies pages likes to put them meanwhile.
      const addresses = [shmat(parent, 0, NULL), shmat(parent, 1, freeAddress(parent, 3))];
      const frames = addresses.map((address) => parent.frameAt(address));
      parent.fork();
      addresses.forEach((address, id) => {
        const frame = parent.frameAt(address);
        const happened = frame === undefined ? 'it is no longer mapped' : 'it has another frame';
        demand(frame === frames[id], `${hex(address)} to be page ${id} still`, happened);
        parent.sees(address + LAST_WORD, 100 + id, 'as before');
      });
    },
  },
];

/** It is copy-on-write that usually breaks this, so it counts there if the statement has that. */
export const SHARED_ACROSS_FORK: Case = {
  name: 'shared-after-fork',
  rule: 'A shared page is still shared after fork. The child may inherit it, or have to map it.',
  calls: ['shmat', 'fork'],
  restsOn: ['shmat-shares'],
  run(parent) {
    const address = attach(parent, 4);
    const frame = parent.frameAt(address);
    const child = parent.fork();
    const childs = inheritOrAttach(child, 4, address, frame);
    parent.store(address, 11);
    child.sees(childs, 11, 'which the parent wrote');
    child.store(childs, 22);
    parent.sees(address, 22, 'which the child wrote');
  },
};

export const SHMAT: Milestone = { title: 'shmat', points: 1, calls: ['shmat'], cases: CASES };
