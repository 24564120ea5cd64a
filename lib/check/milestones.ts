/* The course project's milestones. Each program tests what it can see; the rest is checked from outside. */
import { Color, FRAME_RATE } from '../abi/screen';
import type { Target } from '../target/target';
import { makeReport } from '../target/report';
import { makeAttribute } from '../machine/vga';
import { demand, demandNoDeath, demandPass, type Milestone } from './judge';

const GAME_PATH = 'galaxian/main';

/** A script that types `count` letters at once: a to z, and round again. */
function letters(second: number, count: number): string {
  return Array.from({ length: count }, (_, i) => `${second}:${String.fromCharCode(97 + (i % 26))}`).join(' ');
}

function topLineNumber(target: Target, pattern: RegExp): number {
  demandNoDeath(target);
  return Number(pattern.exec(target.machine.vga.text()[0])?.[1]);
}

/** The figure on the top line, and how many frames the game really drew in the second before. */
function measureFps(target: Target): { shown: number; drawn: number } {
  const frames = (): number => makeReport(target).processes.at(-1)?.syscalls.wait_frame ?? 0;
  target.runUntil(4);
  const before = frames();
  target.runUntil(6);
  return { shown: topLineNumber(target, /(\d+) FPS/), drawn: (frames() - before) / 2 };
}

export const MILESTONES: Milestone[] = [
  {
    title: 'Keys go into a circular buffer',
    points: 1,
    program: 'milestones/keyboard-buffer',
    examine(start) {
      const target = demandPass(start(`${letters(0.1, 200)} ${letters(1, 300)}`));
      demand(makeReport(target).keysDropped === 300 - 256, 'the keys that do not fit are counted');
    },
  },
  {
    title: 'read does not block',
    points: 1,
    program: 'milestones/read',
    examine: (start) => demandPass(start(letters(1, 3))),
  },
  {
    title: 'gotoxy and set_color',
    points: 1,
    program: 'milestones/screen',
    examine(start) {
      const { screen, attributes } = makeReport(demandPass(start()));
      demand(screen[12].slice(30, 34) === 'here', 'text goes where gotoxy says');
      demand(
        attributes[12][30] === makeAttribute(Color.Yellow, Color.Blue),
        'text has the colours of set_color',
      );
      demand(
        attributes[12][32] === makeAttribute(Color.Black, Color.White),
        'a colour is for later writes only',
      );
    },
  },
  { title: 'shmat', points: 1, program: 'milestones/shmat', examine: (start) => demandPass(start()) },
  {
    title: 'shmdt and shmrm',
    points: 2,
    program: 'milestones/shmrm',
    examine: (start) => demandPass(start()),
  },
  {
    title: 'Frames per second on the top line',
    points: 1,
    program: GAME_PATH,
    examine(start) {
      const [fast, slow] = [measureFps(start()), measureFps(start('', { mips: 0.5 }))];
      demand(Math.abs(fast.shown - FRAME_RATE) <= 3, `the top line shows ${FRAME_RATE} FPS`);
      demand(slow.drawn < FRAME_RATE * 0.9, 'a slow machine draws fewer frames');
      demand(Math.abs(slow.shown - slow.drawn) <= 3, 'the figure falls with the frames drawn');
    },
  },
  {
    title: 'Copy-on-write fork',
    points: 2,
    program: 'milestones/cow',
    examine(start) {
      const target = start();
      let copiedByFork = 0;
      target.journal.listen((event) => (copiedByFork += event.event === 'fork' ? event.copiedPages : 0));
      const { counters } = demandPass(target).journal;
      const internals = target.internals();
      demand(copiedByFork === 0 && counters.cowFaults > 0, 'fork copies nothing, and a write faults');
      demand(counters.pagesCopied < 10, 'only pages that are written are copied');
      demand(
        !internals || internals.frames.free === internals.frames.total - internals.sharedPages.length,
        'every frame is free in the end',
      );
    },
  },
  {
    title: 'A working game that uses these',
    points: 1,
    program: GAME_PATH,
    examine(start) {
      const target = start('0.5:space 1:+space 4:+left 5:-left 6:+right 7:-right 10.5:q');
      target.runUntil(10);
      demand(topLineNumber(target, /SCORE (\d+)/) > 0, 'firing scores');
      const [reader, painter] = makeReport(target).processes.map(({ syscalls }) => syscalls);
      demand(reader?.read > 0 && painter?.write > 0, 'one process reads keys and another draws');
      demand(
        target.internals()?.sharedPages.some(({ mappings }) => mappings === 2) === true,
        'they share a page',
      );
      target.runUntil(12);
      demandNoDeath(target);
      demand(target.ended, 'Q ends both processes');
    },
  },
];
