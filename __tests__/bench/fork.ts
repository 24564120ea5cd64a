/* What copy-on-write saves, and whether the kernel's work grows with the number of processes. */
import { bootKernel } from '../../lib/kernel/boot';
import { compileSource } from '../support/programs';

const ROUNDS = 12;
const FORKS = 2000;
/** Enough for the CPU to have translated the loop, which is not what is being measured. */
const WARM_UP_FORKS = 4000;
const DATA_PAGES = 20;

/** So fast that the timer and the retrace never interrupt a measurement. */
const UNDISTURBED = { mips: 100_000, hz: 0.1, tasks: 1002, frames: 30_000 };

const IMPORTS = "import { exit, fork, print, sched_yield, wait_frame, wordsAt } from 'zeos-galaxian/libc';";

/** Beside `sleepers` other processes, forks children that each write to so many of their pages, the stack's last. */
const forker = (pages, sleepers = 0) => `${IMPORTS}
  export function main(): void {
    const data = wordsAt(0x108000, ${DATA_PAGES} * 1024);
    for (let i = 0; i < ${sleepers}; i++) if (fork() === 0) for (;;) wait_frame();
    sched_yield();
    for (let i = -${WARM_UP_FORKS}; i < ${FORKS}; i++) {
      if (i === 0) print('<');
      if (fork() === 0) {
        for (let page = 0; page < ${pages}; page++) data[page * 1024 + 500] = 0;
        exit();
      }
      sched_yield();
    }
    print('>');
  }`;

const yielder = (processes) => `${IMPORTS}
  export function main(): void {
    for (let i = 1; i < ${processes}; i++) if (fork() === 0) for (;;) sched_yield();
    sched_yield();
    print('<');
    for (let i = 0; i < ${100_000 / processes}; i++) sched_yield();
    print('>');
  }`;

/** What happens between the program's two prints. */
function measure(elf, fork) {
  const kernel = bootKernel(elf, { ...UNDISTURBED, fork });
  const marks = [];
  kernel.journal.onText = () => {
    marks.push({
      time: performance.now(),
      copied: kernel.journal.counters.pagesCopied,
      switches: kernel.journal.counters.switches,
    });
    if (marks.length === 2) kernel.requestStop();
  };
  kernel.runUntil(1);
  if (marks.length < 2 || kernel.journal.deaths.length > 0)
    throw new Error('the workload did not run to its end');
  const [time, copied, switches] = ['time', 'copied', 'switches'].map((key) => marks[1][key] - marks[0][key]);
  return { microseconds: time * 1000, copied, switches };
}

/** The most frames that one fork and its child take. A run of its own, because listening costs time. */
function peakFrames(elf, fork) {
  const kernel = bootKernel(elf, { fork });
  const atBoot = kernel.mm.frames.free;
  let fewest = atBoot;
  kernel.journal.listen(() => (fewest = Math.min(fewest, kernel.mm.frames.free)));
  kernel.runUntil(0.001);
  return atBoot - fewest;
}

/** Takes turns, so that a busy host slows all cases alike, and keeps each one's best round. */
function race(cases) {
  const rounds = Array.from({ length: ROUNDS }, () => cases.map(([elf, fork]) => measure(elf, fork)));
  return cases.map(
    (_, i) => rounds.map((round) => round[i]).sort((a, b) => a.microseconds - b.microseconds)[0],
  );
}

function compareForks() {
  console.log('\nOne fork and its child: copy-on-write / --fork copy');
  console.log('  pages written  pages copied   frames used   time');
  for (const pages of [0, 1, 10, DATA_PAGES]) {
    const elf = compileSource(forker(pages));
    const [cow, copy] = race([
      [elf, 'cow'],
      [elf, 'copy'],
    ]);
    const copied = `${(cow.copied / FORKS).toFixed(0)} / ${copy.copied / FORKS}`;
    const frames = `${peakFrames(elf, 'cow')} / ${peakFrames(elf, 'copy')}`;
    const time = (cow.microseconds / copy.microseconds).toFixed(2);
    console.log(`  ${`${pages}`.padEnd(15)}${copied.padEnd(15)}${frames.padEnd(14)}${time}`);
  }
}

function compareCrowds() {
  console.log('\nCost with 1,000 processes / with 10');
  const crowds = [10, 1000];
  const sources = crowds.flatMap((crowd) => [
    forker(0, crowd - 2),
    forker(DATA_PAGES, crowd - 2),
    yielder(crowd),
  ]);
  const results = race(sources.map((source) => [compileSource(source), 'cow']));
  const [few, many] = [results.slice(0, 3), results.slice(3)].map(([bare, writing, yielding]) => ({
    'fork and exit': bare.microseconds / FORKS,
    switch: yielding.microseconds / yielding.switches,
    fault: (writing.microseconds - bare.microseconds) / (writing.copied - bare.copied),
  }));
  for (const name of Object.keys(few)) {
    const times = `(${many[name].toFixed(2)} and ${few[name].toFixed(2)} µs)`;
    console.log(`  ${name.padEnd(15)}${(many[name] / few[name]).toFixed(2)}  ${times}`);
  }
}

export function benchFork() {
  compareForks();
  compareCrowds();
}
