import { hex } from '../../abi/hex';
import { SCRATCH_PAGES } from '../../abi/orders';
import { USER, WRITABLE } from '../../machine/paging';
import type { Case, Milestone } from '../case';
import { demand, Verdict } from '../verdict';
import { NULL, type Puppet } from '../puppet';
import type { Trial } from '../trial';
import { SHARED_ACROSS_FORK } from './shmat';
import { codeAddress, demandBegun, LAST_WORD, pagesWith, type } from './steps';

const FORKS = 1000;
/** The puppet itself writes to its variables, its report and its stack, so those pages are copied at once. */
const PAGES_IN_USE = 5;

/** Whether `fork` leaves a page that nobody writes in one frame. */
export function forkShares(parent: Puppet): boolean {
  const page = parent.page(SCRATCH_PAGES - 1);
  parent.store(page, 1);
  return parent.fork().frameAt(page) === parent.frameAt(page);
}

/** Forks, and ends the case if that is not by copy-on-write. */
function fork(parent: Puppet, trial: Trial, label?: string): Puppet {
  const child = parent.fork(label);
  const page = parent.page(SCRATCH_PAGES - 1);
  const happened = `fork copied the page at ${hex(page)}, which nobody wrote`;
  demandBegun(
    trial,
    parent.frameAt(page) === child.frameAt(page),
    'parent and child to share their frames',
    happened,
  );
  return child;
}

function forkAThousandTimes(parent: Puppet, trial: Trial): void {
  const [childs, parents, untouched] = [0, 1, 2].map((index) => parent.page(index));
  parent.store(untouched, 77);
  for (let count = 1; count <= FORKS; count++) {
    trial.within(`round ${count}`);
    const child = count === 1 ? fork(parent, trial) : parent.tryFork('child');
    demand(child !== undefined, 'every fork to succeed', 'one gave an error, as when frames are lost');
    parent.store(parents, count);
    child.store(childs, count);
    child.sees(untouched, 77, 'which nobody has changed');
    child.exit();
  }
}

const CASES: Case[] = [
  {
    name: 'cow-shares',
    rule: 'fork copies the page table alone, and makes the writable pages read-only in both processes.',
    calls: ['fork'],
    restsOn: ['fork'],
    run(parent, trial) {
      const pages = pagesWith(parent, USER | WRITABLE).filter(
        (page) => Math.abs(page - parent.page(0)) < 1 << 17,
      );
      const child = fork(parent, trial);
      const shared = pages.filter((page) => parent.frameAt(page) === child.frameAt(page));
      const copied = pages.length - shared.length;
      demand(
        copied <= PAGES_IN_USE,
        'only pages that were written to be copied',
        `${copied} of ${pages.length} were`,
      );
      for (const process of [parent, child]) {
        const open = shared.find(
          (page) =>
            process.mayWrite(page) && page >= parent.page(0) && page <= parent.page(SCRATCH_PAGES - 1),
        );
        demand(
          open === undefined,
          `${hex(open ?? 0)} to be read-only`,
          `the ${process.label} may write to it`,
        );
      }
    },
  },
  {
    name: 'cow-copies',
    rule: 'A write to a copy-on-write page gives the writer a copy of that one page.',
    calls: ['fork'],
    restsOn: ['cow-shares'],
    run(parent, trial) {
      const [below, page, above] = [0, 1, 2].map((index) => parent.page(index));
      parent.fillPage(page, 11);
      const child = fork(parent, trial);
      child.store(page + 8, 22);
      demand(
        child.frameAt(page) !== parent.frameAt(page),
        'the child to get a frame of its own',
        'they still share one',
      );
      for (let at = page; at <= page + LAST_WORD; at += 4) {
        const value = at === page + 8 ? 22 : 11;
        if (child.space.readWord(at) !== value) child.sees(at, value, 'since the whole page is copied');
      }
      for (const other of [below, above])
        demand(
          child.frameAt(other) === parent.frameAt(other),
          `${hex(other)} to stay shared`,
          'it was copied too',
        );
      parent.sees(page + 8, 11, 'as before');
      const frame = parent.frameAt(page);
      parent.store(page + 8, 33);
      trial.advise(
        parent.frameAt(page) === frame,
        "A frame's last user gets a copy, though it could keep the frame.",
      );
      child.sees(page + 8, 22, 'which it wrote there');
    },
  },
  {
    name: 'cow-parent-writes',
    rule: "The parent's writes are copied too, from the moment that fork returns.",
    calls: ['fork'],
    restsOn: ['cow-copies'],
    run(parent) {
      const page = parent.page(0);
      parent.store(page, 11);
      // The child must not run yet: a task switch would flush the TLB.
      const child = parent.fork();
      parent.store(page, 22);
      child.sees(page, 11, 'as at the fork');
      parent.sees(page, 22, 'which it wrote there');
    },
  },
  {
    name: 'cow-family',
    rule: 'Frames count their users, so that any number of processes can share one.',
    calls: ['fork'],
    restsOn: ['cow-copies'],
    run(parent, trial) {
      const [one, other] = [parent.page(0), parent.page(1)];
      for (const page of [one, other]) parent.store(page, 11);
      const elder = fork(parent, trial, 'first child');
      const family = [elder, fork(parent, trial, 'second child'), fork(elder, trial, 'grandchild'), parent];
      for (const [page, writers] of [
        [one, family],
        [other, family.toReversed()],
      ] as const) {
        writers.forEach((process, i) => {
          process.sees(page, 11, 'as at the fork');
          process.store(page, 20 + i);
        });
        writers.forEach((process, i) => process.sees(page, 20 + i, 'which it wrote there'));
      }
    },
  },
  {
    name: 'cow-exit',
    rule: 'exit frees only the frames that no other process uses.',
    calls: ['fork', 'exit'],
    restsOn: ['cow-copies', 'exit'],
    run(parent, trial) {
      const pages = Array.from({ length: SCRATCH_PAGES - 1 }, (_, index) => parent.page(index));
      trial.inShort(`the process writes 11 in ${pages.length} pages`, () =>
        pages.forEach((page) => parent.store(page, 11)),
      );
      const child = fork(parent, trial);
      const heir = fork(child, trial, 'grandchild');
      child.exit();
      const writer = fork(parent, trial, 'second child');
      trial.inShort('second child: writes 22 in those pages', () =>
        pages.forEach((page) => writer.store(page, 22)),
      );
      for (const process of [heir, parent])
        for (const page of pages) process.sees(page, 11, 'as at the fork');
    },
  },
  {
    name: 'cow-read',
    rule: "The kernel's own write to a copy-on-write page, as in read, needs a copy too.",
    calls: ['fork', 'read'],
    restsOn: ['cow-copies', 'read-key'],
    run(parent, trial) {
      const page = parent.page(0);
      parent.store(page, 0);
      type(trial, parent, 'j');
      const child = fork(parent, trial);
      child.call('read', page, 1);
      child.sees(page, 'j'.charCodeAt(0), 'the code of the key');
      parent.sees(page, 0, 'as before');
    },
  },
  SHARED_ACROSS_FORK,
  {
    name: 'cow-beside-shared',
    rule: 'Copying a page leaves the shared pages alone.',
    calls: ['fork', 'shmat'],
    restsOn: ['cow-copies', 'shmat-null'],
    run(parent) {
      // They lie where a handler likes to put the copy meanwhile.
      const shared = [0, 1, 2].map((id) => parent.call('shmat', id, NULL));
      shared.forEach((address, id) => parent.store(address, 100 + id));
      parent.store(parent.page(0), 11);
      if (!forkShares(parent)) throw new Verdict('absent', '', 'fork copies every page');
      parent.store(parent.page(0) + 4, 22);
      parent.sees(parent.page(0), 11, 'since the whole page is copied');
      shared.forEach((address, id) => parent.sees(address, 100 + id, 'as before'));
    },
  },
  {
    name: 'cow-thousand',
    rule: 'No frame is lost: a thousand children can come and go.',
    calls: ['fork', 'exit'],
    restsOn: ['cow-copies', 'exit'],
    run(parent, trial) {
      const freeFrames = (): number | undefined => trial.target.internals()?.frames.free;
      const before = freeFrames();
      const summary = `${FORKS} times: the parent forks, each writes to a page, and the child exits`;
      trial.inShort(summary, () => forkAThousandTimes(parent, trial));
      demand(freeFrames() === before, `${before} free frames, as at the start`, `there are ${freeFrames()}`);
    },
  },
  {
    name: 'cow-only-data',
    rule: 'The page-fault handler does not take a write to the code for copy-on-write.',
    calls: ['fork'],
    restsOn: ['cow-shares'],
    isAdvice: true,
    run(parent, trial) {
      const code = codeAddress(parent);
      if (code === undefined) return;
      const word = parent.load(code);
      parent.fork();
      const isDone = trial.mayCrash(() => parent.beginStore(code, word).hasReturned());
      demand(!isDone, 'a page fault that is not resolved', 'the write went through');
    },
  },
];

export const COW: Milestone = { title: 'Copy-on-write fork', points: 2, calls: ['fork'], cases: CASES };
