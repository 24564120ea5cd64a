/* The compiled game, on the machine. */
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Scene } from '../../../games/galaxian/arcade/arcade';
import { boot } from '../../../lib';
import { Scancode } from '../../../lib/abi/scancodes';
import { Steering } from '../../../lib/abi/steering';
import { openNvramFile } from '../../../lib/host/nvram/file';
import { bootKernel } from '../../../lib/kernel/boot';
import { volatileNvram } from '../../../lib/machine/nvram';
import { parseKeyScript, scheduleKeys } from '../../../lib/target/key-script';
import { Cabinet } from '../../games/cabinet';
import { builtGame } from '../../games/random-play';

const elf = builtGame();
const FRAME = 1 / 60;

const figure = (screen, pattern) => Number(pattern.exec(screen[0])?.[1]);
const score = (screen) => figure(screen, /SCORE (\d+)/);
const high = (screen) => figure(screen, /HIGH (\d+)/);
const fps = (screen) => figure(screen, /(\d+) FPS/);
const framesPlayed = (system) => system.report().processes[1].syscalls.gettime;

/** On the title, half way between two frames. */
function atTitle(options = {}) {
  const system = boot(elf, options);
  system.run(0.5 + FRAME / 2);
  return system;
}

function playing(options = {}) {
  const system = atTitle(options);
  system.tap('space');
  system.run(1);
  return system;
}

describe('the two processes', () => {
  test('the parent reads, the child draws, and both sleep between frames', () => {
    const [parent, child] = playing().report().processes;
    expect(Object.keys(parent.syscalls).sort().join(' ')).toBe(
      'fork get_mouse get_stats getpid read set_keyboard_mode shmat wait_frame',
    );
    expect(child.syscalls).not.toHaveProperty('read');
    expect(Object.keys(child.syscalls)).toEqual(expect.arrayContaining(['gotoxy', 'set_color', 'write']));
    expect([parent.state, child.state]).toEqual(['blocked', 'blocked']);
  });

  test('on Q both detach, the page is removed, and both exit', () => {
    const kernel = bootKernel(elf);
    kernel.runUntil(0.5);
    const events: object[] = [];
    kernel.journal.listen((event) => /^(shm|exit)/.test(event.event) && events.push(event));
    kernel.machine.keyboard.press(Scancode.Q);
    kernel.runUntil(0.6);
    expect(events).toMatchObject([
      { pid: 1, event: 'shmrm' },
      { pid: 1, event: 'shmdt', zeroed: false },
      { pid: 1, event: 'exit' },
      { pid: 1001, event: 'shmdt', zeroed: true },
      { pid: 1001, event: 'exit' },
    ]);
  });

  test('with no slot for the child, it says so and ends', () => {
    const system = atTitle({ tasks: 2 });
    expect(system.screen()[1]).toMatch(/fork .* --tasks/);
    system.run(6);
    expect([system.ended, system.deaths]).toEqual([true, []]);
  });
});

describe('playing', () => {
  test('the title names the keys, with the status row above it', () => {
    const screen = atTitle().screen();
    expect(screen.join('\n')).toMatch(
      /PRESS SPACE.*← → or A D.*P +pause.*Space.*Q or Esc.*auto-fire.*M +sound is off/s,
    );
    expect([score(screen), high(screen)]).toEqual([0, 0]);
  });

  test('the title follows the terminal, and advises only what works there', () => {
    const kernel = bootKernel(elf);
    const titles = [Steering.Hold, Steering.Latch, Steering.Exact].map((steering, i) => {
      kernel.machine.keyboard.steering = steering;
      kernel.runUntil(0.11 * (i + 1));
      return kernel.machine.vga.text().join();
    });
    expect(titles.map((title) => /Mouse +move.*Shift/.test(title))).toEqual([true, false, false]);
    expect(titles.map((title) => title.includes('Down stops'))).toEqual([false, true, false]);
  });

  test('a click starts a game, and the ship goes to the pointer through the shared page', () => {
    const kernel = bootKernel(elf);
    scheduleKeys(kernel.machine, parseKeyScript('0.1:mouse=25 0.2:click 0.3:w'));
    kernel.runUntil(1.508);
    const screen = kernel.machine.vga.text();
    expect(screen[23].search(/[▀▄█]/) + 2).toBe(25);
    expect(screen[0]).toMatch(/SCORE [1-9].* AUTO /);
    expect(kernel.listProcesses()[1].syscalls).not.toHaveProperty('get_mouse');
  });

  test('a tap shows in the very next frame, even after a frame that ran late', () => {
    // At this speed, starting up takes longer than a frame.
    const system = playing({ mips: 15 });
    const shipColumn = () => system.screen()[23].search(/[▀▄█]/);
    const start = shipColumn();
    for (let taps = 1; taps <= 3; taps++) {
      system.tap('left');
      system.run(1.4 * FRAME);
      expect(shipColumn()).toBe(start - taps);
      system.run(4.6 * FRAME);
    }
  });

  test('on a slow machine the FPS falls, and is still the truth', () => {
    const system = atTitle({ mips: 0.8 });
    system.run(2);
    const before = framesPlayed(system);
    system.run(3);
    const truth = (framesPlayed(system) - before) / 3;
    expect(Math.abs(fps(system.screen()) - truth)).toBeLessThanOrEqual(0.5 + 0.05 * truth);
    expect(truth).toBeLessThan(50);
  });

  test('a scripted game scores and ends, the same way each time', () => {
    const [first, second] = [1, 2].map(() => {
      const system = playing();
      system.press('space');
      system.run(40);
      return system.report();
    });
    expect(first.screen.join()).toContain('GAME OVER');
    expect(score(first.screen)).toBeGreaterThan(300);
    expect(second).toEqual(first);
  });

  test('the same recorded controls give the same scores under Node and on the machine', () => {
    const system = atTitle();
    const cabinet = new Cabinet();
    cabinet.run(framesPlayed(system));
    cabinet.start();
    system.tap('space');
    system.run(FRAME);
    const [expected, actual]: number[][] = [[], []];
    for (let frame = 0; frame < 3000 && cabinet.arcade.scene === Scene.Playing; frame++) {
      for (const [action, key] of cabinet.fly()) system[action](key);
      system.run(FRAME);
      if (frame % 20 !== 0) continue;
      expected.push(cabinet.game.score);
      actual.push(score(system.screen()));
    }
    expect(actual).toEqual(expected);
    expect(cabinet.game.wave).toBeGreaterThan(1);
  });
});

describe('high scores', () => {
  let home;
  const open = () => openNvramFile('galaxian', { XDG_STATE_HOME: home });
  const screenOf = (kernel) => kernel.machine.vga.text();

  beforeEach(() => (home = fs.mkdtempSync(join(tmpdir(), 'scores-'))));
  afterEach(() => fs.rmSync(home, { recursive: true }));

  test('a score is in NVRAM by the time that it shows, so Ctrl+C cannot lose it', () => {
    const nvram = volatileNvram();
    const kernel = bootKernel(elf, { nvram });
    kernel.runUntil(0.1);
    kernel.machine.keyboard.press(Scancode.Space);
    let shown = 0;
    kernel.journal.onText = () => {
      shown = Math.max(shown, score([kernel.machine.vga.text()[0]]));
      if (nvram.read(0) < shown) throw new Error(`${shown} shows, but ${nvram.read(0)} is saved`);
    };
    kernel.runUntil(1);
    expect(shown).toBeGreaterThan(0);
  });

  test('a version 1 file shows its scores and initials', () => {
    fs.cpSync(
      join(__dirname, '../../games/fixtures/nvram-version-1.txt'),
      join(home, 'zeos-galaxian/galaxian.json'),
    );
    const nvram = open();
    const kernel = bootKernel(elf, { nvram });
    kernel.runUntil(13);
    expect(high(screenOf(kernel))).toBe(12340);
    expect(screenOf(kernel).join().replace(/[.·]/g, ' ')).toMatch(/1 +EVA +12340.*2 +JO- +7400.*3 +--- +900/);
    expect(nvram.close()).toBeUndefined();
  });
});
