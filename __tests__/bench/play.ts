/* What it costs to play, measured from outside. docs/performance.md has the method and the variables. */
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { availableParallelism, setPriority } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { shipColumn } from '../terminal/ship';
import { PtyProgram } from './play-pty';

const NODE = `'${process.execPath}'`;
const GAME = `${NODE} '${join(__dirname, '../../bin/start.js')}'`;
const BARE_BLESSED = `${NODE} -e "const blessed = require('${require.resolve('blessed')}');
  const screen = blessed.screen(); blessed.text({ parent: screen, content: 'SCORE' }); screen.render();
  setTimeout(() => {}, 9000)"`;
const [LEFT, RIGHT] = ['\x1bOD', '\x1bOC'];
const LAUNCHES = 11;

export async function benchPlay(): Promise<void> {
  console.log('\nPlaying in an 80x24 pty');
  if (process.platform !== 'linux' || spawnSync('script', ['--version']).status !== 0) {
    return console.log("  Skipped: this needs Linux's /proc and util-linux's script.");
  }
  const seconds = Number(process.env.BENCH_PLAY_SECONDS ?? 50);
  if (!(seconds >= 10)) throw new RangeError('BENCH_PLAY_SECONDS must be a number, 10 or more');
  const other = process.env.BENCH_OTHER_BUILD;
  await benchLaunch(other);
  await benchNinvaders();
  if (other) await benchBeside(other, seconds);
  await using(GAME, async (game) => {
    await firstPicture(game);
    await benchGame(game, seconds);
    await benchPause(game);
    await benchBusyHost(game);
  });
}

/** Milliseconds from the launch. */
async function firstPicture(program: PtyProgram): Promise<number> {
  const shownAt = await program.until((lines) => lines[0].includes('SCORE'), 10_000);
  if (shownAt === undefined) throw new Error(`No game appeared: ${program.lines().join(' ').trim()}`);
  return shownAt - program.launchedAt;
}

async function benchLaunch(other?: string): Promise<void> {
  const commands = [GAME, BARE_BLESSED, ...(other ? [other] : [])];
  const times: number[][] = commands.map(() => []);
  for (let i = 0; i < LAUNCHES; i++) {
    for (const [which, command] of commands.entries()) times[which].push(await using(command, firstPicture));
  }
  const [game, bare, others] = times.map((all) => percentile(all, 50));
  reportRatio('launch / bare blessed', game, bare, 'ms');
  if (other) reportRatio('launch / other build', game, others, 'ms');
}

/** Both play at once, so that whatever else the host does falls on both. */
async function benchBeside(other: string, seconds: number): Promise<void> {
  const [ours, theirs] = await Promise.all(
    [GAME, other].map((command) =>
      using(command, async (game) => {
        await firstPicture(game);
        return measure(game, () => play(game, seconds));
      }),
    ),
  );
  reportRatio('CPU / other build', ours.cpu, theirs.cpu, '%');
  reportRatio('bytes / other build', ours.kilobytes, theirs.kilobytes, 'kB/s');
}

async function benchNinvaders(): Promise<void> {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/games'];
  const path = folders.map((folder) => join(folder, 'ninvaders')).find(existsSync);
  if (!path) return console.log('  Skipped: the comparison with ninvaders, which is not installed.');
  const rates = await using(path, async (rival) => {
    await sleep(500);
    return measure(rival, () => play(rival, 15));
  });
  report('ninvaders', `${rates.cpu.toFixed(1)}% CPU, ${rates.kilobytes.toFixed(1)} kB/s`);
}

async function benchGame(game: PtyProgram, seconds: number): Promise<void> {
  const memory: number[] = [];
  const sampler = setInterval(() => memory.push(game.residentMegabytes()), 1000);
  const latencies: number[] = [];
  const rates = await measure(game, () => play(game, seconds, latencies)).finally(() =>
    clearInterval(sampler),
  );

  reportFrames('frames painted', rates);
  const [median, high] = [percentile(latencies, 50), percentile(latencies, 95)];
  const latency = `${high.toFixed(1)} ms at p95, ${median.toFixed(1)} at p50, of ${latencies.length} taps`;
  report('key press to changed picture', latency);
  report('CPU, playing', `${rates.cpu.toFixed(1)}%`);
  report('bytes written', `${rates.kilobytes.toFixed(1)} kB/s`);

  const fifth = (n: number): number =>
    percentile(memory.slice((n * memory.length) / 5, ((n + 1) * memory.length) / 5), 50);
  const [peak, course] = [Math.max(...memory), [0, 1, 2, 3, 4].map((n) => fifth(n).toFixed(0)).join(' ')];
  report('memory', `${peak.toFixed(0)} MB at most; ${course} over ${seconds} s`);
  if (seconds < 600) return console.log('  Skipped: memory over ten minutes. Set BENCH_PLAY_SECONDS=600.');
  const growth = fifth(4) - fifth(1);
  report('memory growth', `${growth.toFixed(1)} MB from the second fifth to the last`);
}

async function benchPause(game: PtyProgram): Promise<void> {
  // The last game may just have ended.
  for (let i = 0; i < 10 && !game.lines().join().includes('PAUSED'); i++) {
    game.type(' ');
    await sleep(1000);
    game.type('p');
    await sleep(300);
  }
  const { cpu } = await measure(game, () => sleep(10_000));
  const paused = game.lines().join().includes('PAUSED');
  report('CPU, paused', paused ? `${cpu.toFixed(1)}%` : 'it did not pause');
  game.type('p');
}

/** Two spinning processes for each core, and the game at a lower priority than they. */
async function benchBusyHost(game: PtyProgram): Promise<void> {
  const spin = 'for (const end = Date.now() + 30000; Date.now() < end; );';
  const hogs = Array.from({ length: 2 * availableParallelism() }, () =>
    spawn(process.execPath, ['-e', spin]),
  );
  try {
    setPriority(game.pid, 14);
    // Where Linux shares the cores out by terminal session, it is the session's priority that counts.
    if (existsSync(`/proc/${game.pid}/autogroup`)) writeFileSync(`/proc/${game.pid}/autogroup`, '14');
    await play(game, 5);
    reportFrames('frames painted, busy host', await measure(game, () => play(game, 15)));
  } finally {
    for (const hog of hogs) hog.kill();
  }
}

/** Taps a direction about four times a second and fires once, and notes how soon each tap moves the ship. */
async function play(program: PtyProgram, seconds: number, latencies: number[] = []): Promise<void> {
  const end = performance.now() + seconds * 1000;
  for (let tap = 0; performance.now() < end; tap++) {
    const from = shipColumn(program.lines());
    const typedAt = performance.now();
    program.type(tap % 12 < 6 ? LEFT : RIGHT);
    const movedAt = await program.until((lines) => shipColumn(lines) !== from, 180);
    const isAlive = from !== undefined && shipColumn(program.lines()) !== undefined;
    if (isAlive && !program.lines().join().includes('GAME OVER'))
      latencies.push((movedAt ?? Infinity) - typedAt);
    if (tap % 4 === 0) program.type(' ');
    // The random part keeps the taps from falling in step with the frames.
    await sleep(Math.max(0, typedAt + 220 + 50 * Math.random() - performance.now()));
  }
}

interface Rates {
  /** Percent of one core, all threads counted. */
  cpu: number;
  kilobytes: number;
  pictures: number;
  /** The mean of what row 0 said. */
  shownFps: number;
}

async function measure(program: PtyProgram, activity: () => Promise<unknown>): Promise<Rates> {
  const shown: number[] = [];
  const sampler = setInterval(() => shown.push(Number(/(\d+) FPS/.exec(program.lines()[0])?.[1])), 250);
  const before = program.meter();
  await activity().finally(() => clearInterval(sampler));
  const after = program.meter();
  const rate = (figure: keyof typeof after): number =>
    (after[figure] - before[figure]) / (after.seconds - before.seconds);
  // Row 0 says 0 until the game has counted for a moment.
  const counted = shown.filter((fps) => fps > 0);
  const shownFps = counted.reduce((sum, fps) => sum + fps, 0) / counted.length;
  return {
    cpu: 100 * rate('cpuSeconds'),
    kilobytes: rate('bytes') / 1000,
    pictures: rate('pictures'),
    shownFps,
  };
}

async function using<T>(command: string, use: (program: PtyProgram) => Promise<T>): Promise<T> {
  const program = new PtyProgram(command);
  return use(program).finally(() => program.close());
}

function percentile(values: number[], percent: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1] ?? NaN;
}

function reportFrames(figure: string, { pictures, shownFps }: Rates): void {
  report(figure, `${pictures.toFixed(1)} a second; row 0 says ${shownFps.toFixed(1)}`);
}

function reportRatio(figure: string, ours: number, theirs: number, unit: string): void {
  report(figure, `${(ours / theirs).toFixed(2)} (${ours.toFixed(1)} and ${theirs.toFixed(1)} ${unit})`);
}

function report(figure: string, result: string): void {
  console.log(`  ${figure.padEnd(29)} ${result}`);
}
