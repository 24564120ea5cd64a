import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { Errno } from '../../lib/abi/errno';
import { checkInvariants } from '../support/invariants';
import { DATA, FIRST_FREE, Puppet } from '../support/puppet';
import { rounds } from '../support/rounds';

const PAGE = 4096;
const DATA_PAGES = Array.from({ length: 20 }, (_, i) => DATA + i * PAGE);
const SHARED_ADDRESSES = [FIRST_FREE, FIRST_FREE + PAGE, FIRST_FREE + 2 * PAGE, 0x400000, 0x7ffff000];
const ADDRESSES = [...DATA_PAGES.slice(0, 3), ...DATA_PAGES.slice(-1), ...SHARED_ADDRESSES];

/** The rules with no tables and no counts: a page is an object with one word, and an address space is a Map. */
class Model {
  shared = Array.from({ length: 10 }, (_, id) => ({ id, value: 0, marked: false }));
  spaces = new Map([[1, new Map(DATA_PAGES.map((address) => [address, { value: 0 }]))]]);
  nextPid = 1001;

  constructor(
    private frames,
    private tasks,
    private forkKind,
  ) {}

  users = (page) =>
    [...this.spaces.values()].flatMap((space) => [...space.values()]).filter((it) => it === page).length;
  tables = (space) => new Set([...space.keys()].map((address) => address >>> 22));

  get free() {
    const spaces = [...this.spaces.values()];
    const privatePages = new Set(spaces.flatMap((space) => DATA_PAGES.map((address) => space.get(address))));
    const tables = spaces.reduce((sum, space) => sum + 1 + this.tables(space).size, 0);
    return this.frames - 10 - privatePages.size - tables - (spaces.length > 0 ? 1 : 0);
  }

  fork(pid) {
    const parent = this.spaces.get(pid);
    const copies = this.forkKind === 'copy';
    if (this.spaces.size + 1 === this.tasks) return -Errno.ENOMEM;
    if (this.free < 1 + this.tables(parent).size + (copies ? 20 : 0)) return -Errno.EAGAIN;
    const inherit = ([address, page]) => [address, copies && !('id' in page) ? { ...page } : page];
    this.spaces.set(this.nextPid, new Map([...parent].map(inherit)));
    return this.nextPid++;
  }

  exit(pid) {
    this.spaces.delete(pid);
    this.zeroMarked();
    return 0;
  }

  store(pid, address, value) {
    const space = this.spaces.get(pid);
    const page = space.get(address);
    const needsCopy = page && !('id' in page) && this.users(page) > 1;
    if (!page || (needsCopy && this.free === 0)) return this.exit(pid) !== 0;
    if (needsCopy) space.set(address, { value });
    else page.value = value;
    return true;
  }

  shmat(pid, id, wish) {
    const space = this.spaces.get(pid);
    let address = wish;
    if (wish === 0 || space.has(wish)) for (address = FIRST_FREE; space.has(address);) address += PAGE;
    if (!this.tables(space).has(address >>> 22) && this.free === 0) return -Errno.ENOMEM;
    space.set(address, this.shared[id]);
    return address;
  }

  shmdt(pid, address) {
    const space = this.spaces.get(pid);
    if (!this.shared.includes(space.get(address))) return -Errno.EINVAL;
    space.delete(address);
    this.zeroMarked();
    return 0;
  }

  shmrm(_pid, id) {
    this.shared[id].marked = true;
    this.zeroMarked();
    return 0;
  }

  zeroMarked() {
    for (const page of this.shared) {
      if (page.marked && this.users(page) === 0) Object.assign(page, { value: 0, marked: false });
    }
  }
}

const address = fc.constantFrom(...ADDRESSES);
const id = fc.constantFrom(0, 1, 9);
const action = (weight, name, ...args) => ({
  weight,
  arbitrary: fc.tuple(fc.nat(9), fc.constant(name), ...args),
});
const steps = fc.array(
  fc.oneof(
    action(4, 'fork'),
    action(1, 'exit'),
    action(6, 'store', fc.constantFrom(...ADDRESSES.slice(0, 4)), fc.integer()),
    action(3, 'store', address, fc.integer()),
    action(5, 'shmat', id, fc.oneof(fc.constant(0), address)),
    action(3, 'shmdt', address),
    action(2, 'shmrm', id),
  ),
  { minLength: 20, maxLength: 40 },
);

function compareMemory(puppet, model, lastPid) {
  deepStrictEqual(
    puppet.kernel.processes.all().map(({ pid }) => pid),
    [...model.spaces.keys()],
  );
  deepStrictEqual(puppet.kernel.mm.frames.free, model.free);
  // The process that acted goes first and last, so that its TLB is neither flushed before nor cold after.
  for (const pid of [lastPid, ...model.spaces.keys(), lastPid]) {
    for (const [at, { value }] of model.spaces.get(pid) ?? []) {
      if (ADDRESSES.includes(at)) deepStrictEqual(puppet.load(pid, at), value);
    }
  }
}

test.each([
  ['plenty of frames', 768, 'cow', ['exit', 'killed', 'ENOMEM']],
  ['few frames', 41, 'cow', ['EAGAIN', 'no frame for the copy']],
  ['--fork copy', 80, 'copy', ['EAGAIN']],
])(
  'random forks, exits, writes and shared pages match a plain model, with %s',
  (_, frames, fork, mustOccur) => {
    const seen = new Set();
    const property = fc.property(steps, (sequence) => {
      const puppet = new Puppet({ frames, tasks: 5, fork });
      const model = new Model(frames, 5, fork);
      for (const [who, name, ...args] of sequence) {
        if (model.spaces.size === 0) break;
        const pid = [...model.spaces.keys()][who % model.spaces.size];
        const result = name === 'store' ? puppet.store(pid, ...args) : puppet.call(pid, name, ...args);
        deepStrictEqual(result, model[name](pid, ...args));
        compareMemory(puppet, model, pid);
        checkInvariants(puppet.kernel);
        seen.add(name).add(Errno[-result]);
      }
      for (const { message } of puppet.kernel.journal.deaths)
        seen.add(/no free frame/.test(message) ? 'no frame for the copy' : 'killed');
      for (const pid of model.spaces.keys()) puppet.call(pid, 'exit');
      deepStrictEqual(puppet.kernel.mm.frames.free, frames - 10);
    });
    fc.assert(property, { seed: 1979, numRuns: rounds(15) });
    expect([...seen]).toEqual(expect.arrayContaining(mustOccur));
  },
);
