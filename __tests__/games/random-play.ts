import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../games/galaxian/rules/random';
import { keystrokeNamed } from '../../lib/abi/key-names';
import { Syscall } from '../../lib/abi/syscalls';
import { bootKernel } from '../../lib/kernel/boot';

/** Every kind of key but the two that quit; those that play come most often. */
const KEYS = 'left right a d left right space space space p p up down enter backspace m 7 shift tab'.split(
  ' ',
);

export function builtGame() {
  return readFileSync(join(__dirname, '../../dist/programs/galaxian/main.elf'));
}

/** Plays with random keys, and gives the set of values that each figure took, sampled once a second. */
function playAtRandom(elf: Uint8Array, seconds: number) {
  const kernel = bootKernel(elf);
  const { keyboard, vga } = kernel.machine;
  const random = new Random();
  // With this seed, a game is lost within a minute.
  random.seed(7);
  // The compiler keeps the heap's end in the first word of the data.
  const heapEnd = kernel.program.layout.dataStart;
  const seen = { heaps: new Set<string>(), fps: new Set<string>(), frames: new Set<number>() };
  let [results, frames] = [0, 0];
  for (let tenth = 1; tenth <= 10 * seconds; tenth++) {
    const { key } = keystrokeNamed(KEYS[random.between(0, KEYS.length - 1)]);
    const action = random.between(0, 3);
    if (action < 2) keyboard.press(key);
    if (action > 0) keyboard.release(key);
    kernel.runUntil(tenth / 10 + 0.01);
    if (tenth % 10 !== 0) continue;
    const screen = vga.text();
    const processes = kernel.processes.all();
    const total = processes[1].callCounts[Syscall.wait_frame];
    seen.heaps.add(processes.map((process) => process.space.readWord(heapEnd)).join());
    if (tenth > 30) {
      seen.fps.add(screen[0].slice(-7).trim());
      seen.frames.add(total - frames);
    }
    frames = total;
    if (screen[2].includes('GAME OVER')) results++;
  }
  return { ...seen, results, deaths: kernel.journal.deaths, processes: kernel.processes.size };
}

export function expectSoundPlay(elf: Uint8Array, seconds: number) {
  const { heaps, results, ...rest } = playAtRandom(elf, seconds);
  expect(rest).toEqual({ deaths: [], processes: 2, fps: new Set(['60 FPS']), frames: new Set([60]) });
  expect(heaps.size).toBe(1);
  const [parentHeap, childHeap] = [...heaps][0].split(',').map(Number);
  expect(childHeap - parentHeap).toBeGreaterThan(20_000);
  expect(results).toBeGreaterThan(0);
}
