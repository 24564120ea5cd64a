/* Each fault that is planted in the test kernel loses its own milestone, and no other. */
import { Judge, tryCase } from '../../../lib/check/judge';
import { BASE, casesOf, STATEMENTS } from '../../../lib/check/statements';
import * as compiler from '../../../lib/cli/compile';
import { rewinding, theirKernel } from '../../../lib/cli/subjects';
import { buildKernel, removeKernels } from '../test-kernel/build';

/** To save time, these are left out of the milestones that should pass, unless ALL_CASES is set. */
const LONG_CASES = ['keys-wrap', 'keys-full', 'cow-thousand', 'frames', 'fps', 'game'];
const isRun = (name) => process.env.ALL_CASES || !LONG_CASES.includes(name);

/** The statement, the milestone's number, and for each fault a case that it must fail. */
const FAULTS = [
  [
    2023,
    1,
    {
      'buffer-stores-nothing': 'keys-stored',
      'keyboard-without-eoi': 'keys-stored',
      'buffer-never-wraps': 'keys-wrap',
      'buffer-restarts-when-empty': 'keys-wrap',
      'buffer-runs-on': 'keys-wrap',
      'buffer-overfills': 'keys-full',
      'buffer-keeps-releases': 'keys-kept',
      'buffer-is-a-stack': 'keys-kept',
    },
  ],
  [
    2023,
    2,
    {
      'read-gives-nothing': 'read-key',
      'read-ignores-maxchars': 'read-max',
      'read-gives-maxchars': 'read-none',
      'read-blocks': 'read-none',
    },
  ],
  [
    2023,
    3,
    {
      'gotoxy-swaps': 'gotoxy',
      'gotoxy-crashes': 'gotoxy',
      'gotoxy-refuses-last-row': 'gotoxy-edges',
      'set-color-swaps': 'set-color',
      'set-color-lasts-one-write': 'set-color',
    },
  ],
  [
    2023,
    4,
    {
      'shmat-gives-page-number': 'shmat-address',
      'shmat-ignores-address': 'shmat-address',
      'shmat-maps-over': 'shmat-taken',
      'shmat-rounds-down': 'shmat-refuses',
      'shmat-takes-page-10': 'shmat-refuses',
    },
  ],
  [
    2023,
    5,
    {
      'shmdt-without-flush': 'shmdt-unmaps',
      'shmdt-keeps-mapping': 'shmdt-unmaps',
      'shmdt-always-zeroes': 'shmdt-keeps',
      'shmrm-zeroes-at-once': 'shmrm-zeroes',
      'shmrm-never-zeroes': 'shmrm-zeroes',
      'shmrm-zeroes-a-quarter': 'shmrm-zeroes',
      'shmrm-hangs': 'shmrm-zeroes',
      'fork-does-not-count-shared': 'shmrm-after-fork',
      'exit-keeps-shared': 'shmrm-after-exit',
    },
  ],
  [
    2023,
    7,
    {
      'fork-copies-everything': 'cow-shares',
      'fork-without-flush': 'fork',
      'fork-makes-shared-cow': 'shared-after-fork',
      'second-fork-does-not-count': 'cow-family',
      'cow-forgets-last-word': 'cow-copies',
      'kernel-writes-through-cow': 'cow-read',
      'exit-frees-cow-frames': 'cow-exit',
      'cow-loses-frames': 'cow-thousand',
      'exit-loses-a-frame': 'cow-thousand',
    },
  ],
  [2026, 2, { 'read-never-blocks': 'read-waits', 'reader-never-woken': 'read-waits' }],
  [2026, 3, { 'only-1024-frames': 'frames', 'high-frames-wrap': 'frames' }],
] as const;

afterAll(removeKernels);

// All these kernels have the same calls and layout, so each program is compiled once.
beforeAll(() => {
  const { compileFile } = compiler;
  const built = {};
  jest
    .spyOn(compiler, 'compileFile')
    .mockImplementation((...args) => (built[JSON.stringify(args)] ??= compileFile(...args)));
});

function judge(project, fault, ownRow = 0) {
  const judge = new Judge(
    rewinding(theirKernel(buildKernel({ project, faults: [fault] }))),
    casesOf(project),
  );
  const marks = STATEMENTS[project].map((milestone, i) =>
    judge.mark({
      ...milestone,
      cases: milestone.cases.filter(({ name }) => i + 1 === ownRow || isRun(name)),
    }),
  );
  // The game uses everything, so it may be lost too, but never as its own fault.
  const isLost = ({ result, cases }) =>
    result === 'fail' && cases.some((it) => it.result === 'fail' || !['fps', 'game'].includes(it.name));
  return {
    lost: marks.flatMap((mark, i) => (isLost(mark) ? i + 1 : [])),
    outcome: (name) => judge.outcomeOf(casesOf(project).find((it) => it.name === name)),
  };
}

test.each(
  FAULTS.flatMap(([project, row, faults]) =>
    Object.entries(faults).map(([fault, name]) => ({ project, row, fault, name })),
  ),
)('$fault loses milestone $row of $project alone, by $name', ({ project, row, fault, name }) => {
  const { lost, outcome } = judge(project, fault, row);
  expect({ lost, [name]: outcome(name).result }).toEqual({ lost: [row], [name]: 'fail' });
});

test.each([
  ['write-takes-any-buffer', 'write-buffer'],
  ['getpid-crashes', 'getpid'],
  ['unblock-is-forgotten', 'unblock-early'],
])('%s fails %s of the base kernel, and costs no points', (fault, name) => {
  const { lost, outcome } = judge(2023, fault);
  expect(lost).toEqual([]);
  expect(
    BASE.filter((it) => it.name === name || it.name === 'write').map((it) => outcome(it.name).result),
  ).toEqual(['pass', 'fail']);
});

test.each([
  ['write-shows-nothing', 3, 'gotoxy', 'write'],
  ['fork-always-fails', 7, 'shmat-shares', 'fork'],
])('%s loses only milestone %i, and %s says that %s prevents it', (fault, row, name, reason) => {
  const { lost, outcome } = judge(2023, fault, row);
  expect(lost).toEqual([row]);
  expect(outcome(name)).toMatchObject({ result: 'prevented', reason });
});

test('a rewound machine runs each case as a new one does, whatever the case before left in it', () => {
  const kernel = theirKernel(
    buildKernel({ faults: ['gotoxy-crashes', 'shmdt-without-flush', 'shmrm-hangs'] }),
  );
  const names = ['gotoxy', 'shmdt-unmaps', 'shmrm-zeroes', 'cow-read', 'shmdt-unmaps', 'write'];
  const run = (subject) =>
    names.map((name) => {
      const { outcome, trial } = tryCase(
        subject,
        casesOf(2023).find((it) => it.name === name),
      );
      return { outcome, story: trial.story, screen: trial.screen, seconds: trial.seconds };
    });
  expect(run(rewinding(kernel))).toEqual(run(kernel));
});
