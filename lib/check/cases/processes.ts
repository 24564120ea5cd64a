/* The base kernel's processes. */
import { MAX_PUPPETS } from '../../abi/orders';
import type { Case } from '../case';
import { demand } from '../verdict';
import { NULL } from '../puppet';

/** More than 2,048 frames last for, if each child keeps its 20 data pages. */
const LIVES = 110;

export const PROCESSES: Case[] = [
  {
    name: 'fork',
    rule: "fork makes a child with its parent's data. It gives the child 0, and the parent a number above 0.",
    calls: ['fork'],
    restsOn: ['gettime'],
    run(parent) {
      parent.store(parent.page(0), 11);
      const child = parent.fork();
      child.sees(child.page(0), 11, 'as its parent had');
      parent.sees(parent.page(0), 11, 'as before');
    },
  },
  {
    name: 'fork-pid',
    rule: 'A child has a PID of its own, which fork gives its parent.',
    calls: ['fork', 'getpid'],
    restsOn: ['fork', 'getpid'],
    run(parent) {
      const child = parent.fork();
      const [own, parents] = [child.call('getpid'), parent.call('getpid')];
      demand(own === child.pid, `the child's PID to be ${child.pid}`, `it is ${own}`);
      demand(own !== parents, 'two PIDs', `both have ${own}`);
    },
  },
  {
    name: 'fork-apart',
    rule: "After fork, neither process sees the other's writes.",
    calls: ['fork'],
    restsOn: ['fork'],
    run(parent) {
      const [one, other] = [parent.page(0), parent.page(1)];
      parent.store(one, 11);
      parent.store(other, 12);
      const child = parent.fork();
      child.store(one, 21);
      parent.sees(one, 11, 'as before');
      parent.store(other, 32);
      child.sees(other, 12, 'as at the fork');
    },
  },
  {
    name: 'fork-with-shared',
    rule: "A child gets its parent's data also when the parent has shared pages.",
    calls: ['fork', 'shmat'],
    restsOn: ['fork-apart', 'shmat-null'],
    run(parent) {
      // They lie where a `fork` that copies pages likes to put those meanwhile.
      for (const id of [0, 1, 2, 3]) parent.call('shmat', id, NULL);
      const pages = [0, 1, 2].map((index) => parent.page(index));
      pages.forEach((page, i) => parent.store(page, 11 + i));
      const child = parent.fork();
      pages.forEach((page, i) => child.sees(page, 11 + i, 'as its parent had'));
    },
  },
  {
    name: 'round-robin',
    rule: 'The clock gives each ready process its turn.',
    calls: ['fork'],
    restsOn: ['fork'],
    run(parent, trial) {
      const processes = [parent.fork('first child'), parent.fork('second child'), parent];
      trial.note('all three spin');
      for (const process of [...processes, ...processes]) process.catchUp();
    },
  },
  {
    name: 'exit',
    rule: 'exit ends a process, and the others go on.',
    calls: ['fork', 'exit'],
    restsOn: ['fork'],
    run(parent) {
      parent.fork().exit();
      parent.catchUp();
    },
  },
  {
    name: 'exit-frees',
    rule: "exit frees the process's slot and its memory.",
    calls: ['fork', 'exit'],
    restsOn: ['exit'],
    run(parent, trial) {
      trial.inShort(`${LIVES} times: the parent forks, and the child exits`, () => {
        for (let life = 1; life <= LIVES; life++) {
          const child = parent.tryFork('child');
          demand(child !== undefined, 'every fork to succeed', `fork number ${life} gave an error`);
          child.exit();
        }
      });
    },
  },
  {
    name: 'fork-full',
    rule: 'When there is no room for another process, fork gives an error and the others go on.',
    calls: ['fork'],
    restsOn: ['fork'],
    run(parent, trial) {
      parent.store(parent.page(0), 11);
      trial.inShort('the parent forks until that fails', () => {
        for (let count = 1; count < MAX_PUPPETS && parent.tryFork('child'); count++);
      });
      parent.sees(parent.page(0), 11, 'as before');
    },
  },
  {
    name: 'block',
    rule: 'block sleeps until the parent calls unblock.',
    calls: ['fork', 'block', 'unblock'],
    restsOn: ['fork'],
    run(parent) {
      const child = parent.fork();
      for (let round = 0; round < 2; round++) {
        const block = child.begin('block');
        demand(!block.hasReturned(), 'the child to sleep', 'block returned at once');
        parent.call('unblock', child.pid);
        block.result();
      }
    },
  },
  {
    name: 'unblock-early',
    rule: 'An unblock of a child that is awake is kept, and one block uses it up.',
    calls: ['fork', 'block', 'unblock'],
    restsOn: ['block'],
    run(parent) {
      const child = parent.fork();
      for (let round = 0; round < 2; round++) parent.call('unblock', child.pid);
      for (let round = 0; round < 2; round++) child.call('block');
      demand(!child.begin('block').hasReturned(), 'the third block to sleep', 'it returned at once');
    },
  },
  {
    name: 'unblock-refuses',
    rule: 'unblock fails for a process that is not a child of the caller.',
    calls: ['fork', 'unblock'],
    restsOn: ['fork'],
    run(parent) {
      const [elder, younger] = [parent.fork('first child'), parent.fork('second child')];
      demand(younger.call('unblock', elder.pid) < 0, 'an error for a sibling', 'unblock took it');
      demand(parent.call('unblock', younger.pid + 500) < 0, 'an error for an unused PID', 'unblock took it');
    },
  },
];
