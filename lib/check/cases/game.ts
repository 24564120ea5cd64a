/* The two milestones that are a user program. Our game stands in for the student's own. */
import { FRAME_RATE } from '../../abi/screen';
import type { CallName } from '../../abi/syscalls';
import type { Milestone } from '../case';
import { demand, Verdict } from '../verdict';
import type { Trial } from '../trial';

const CALLS: CallName[] = [
  'fork',
  'write',
  'gettime',
  'read',
  'gotoxy',
  'set_color',
  'shmat',
  'shmdt',
  'shmrm',
];
/** All that the game does on its way to the first frame, and in every frame. */
const FOUNDATIONS = [
  'write',
  'gettime',
  'getpid',
  'fork-apart',
  'round-robin',
  'gotoxy-edges',
  'set-color',
  'read-key',
  'read-none',
  'read-others-run',
  'shmat-null',
  'shmat-shares',
  'shmat-address',
  'shmdt-unmaps',
  'cow-family',
  'exit-frees',
  'block',
];
/** What the game calls once for each frame. */
const DRAW = 'View.draw';

/** In seconds. */
const TIME_TO_START = 15;
const TIME_TO_SCORE = 12;
const TIME_TO_QUIT = 6;
const TIME_TO_COUNT = 2;

/** Runs the game up to its first frame, and gives a way to count the frames of the next so many seconds. */
function start(trial: Trial): (seconds: number) => number {
  const { machine, debugInfo } = trial.target;
  let frames = 0;
  machine.cpu.stops.setBreakpoints(debugInfo.addressesOf(DRAW));
  machine.cpu.stops.onHit = () => {
    frames++;
    return false;
  };
  trial.note('our Galaxian starts');
  const expected = 'the game to draw a frame';
  for (const end = trial.seconds + TIME_TO_START; frames === 0;) {
    if (trial.seconds > end) throw new Verdict('fail', expected, `it never did${trial.whereabouts}`);
    trial.pass(0.1, expected);
  }
  return (seconds) => {
    const before = frames;
    trial.pass(seconds, 'the game to go on');
    return frames - before;
  };
}

function topLineNumber(trial: Trial, pattern: RegExp, what: string): number {
  const digits = pattern.exec(trial.screen[0])?.[1];
  demand(digits !== undefined, `${what} on the top line`, `that reads "${trial.screen[0].trim()}"`);
  return Number(digits);
}

export const FPS: Milestone = {
  title: 'Frames per second on the top line',
  points: 1,
  calls: CALLS,
  cases: [
    {
      name: 'fps',
      rule: 'The top line shows how many frames are drawn in a second.',
      calls: CALLS,
      restsOn: FOUNDATIONS,
      play(trial) {
        const framesIn = start(trial);
        framesIn(TIME_TO_COUNT);
        trial.note(`its frames are counted for ${TIME_TO_COUNT} s`);
        const drawn = Math.round(framesIn(TIME_TO_COUNT) / TIME_TO_COUNT);
        const shown = topLineNumber(trial, /(\d+) FPS/, 'the frames per second');
        demand(drawn > 0, 'the game to go on drawing', `it stopped${trial.whereabouts}`);
        demand(
          Math.abs(shown - drawn) <= 3 + drawn / 4,
          `about ${drawn} FPS, as counted`,
          `it shows ${shown}`,
        );
        trial.advise(
          shown > 0.9 * FRAME_RATE,
          `The game reaches ${shown} of its ${FRAME_RATE} frames a second.`,
        );
      },
    },
  ],
};

export const WORKING_GAME: Milestone = {
  title: 'A working game that uses these',
  points: 1,
  calls: CALLS,
  cases: [
    {
      name: 'game',
      rule: 'A game works, in which one process reads the keys, another draws, and they meet in a shared page.',
      calls: CALLS,
      restsOn: [...FOUNDATIONS, 'keys-kept', 'keys-wrap', 'read-max', 'shared-after-fork'],
      play(trial) {
        const framesIn = start(trial);
        const score = (): number => Number(/SCORE (\d+)/.exec(trial.screen[0])?.[1] ?? 0);
        trial.note('you tap Space and X, which start a game and fire');
        for (const end = trial.seconds + TIME_TO_SCORE; score() === 0 && trial.seconds < end; framesIn(0.4))
          for (const key of ['space', 'x']) trial.tap(key);
        topLineNumber(trial, /SCORE (\d+)/, 'the score');
        demand(score() > 0, 'a shot to score', `the score is still 0${trial.whereabouts}`);

        trial.note('you type "q"');
        trial.tap('q');
        const hasQuit = trial.mayCrash(() => {
          for (let second = 0; second < TIME_TO_QUIT; second++) if (framesIn(1) === 0) return true;
          return false;
        });
        // What goes wrong from here on is a matter for the cases of `shmrm`, `shmdt` and `exit`.
        trial.advise(hasQuit !== false, 'Q does not end the game, as when shmrm zeroes a page too soon.');
        const crash = trial.target.journal.deaths.at(0)?.message;
        trial.advise(!crash, `The system crashes when the game ends, with shmrm, shmdt and exit.\n${crash}`);
      },
    },
  ],
};
