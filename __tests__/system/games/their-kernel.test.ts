/* The game on right solutions of the statement, in C. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CP437 } from '../../../lib/abi/cp437';
import { onTheirKernel } from '../../../lib/cli/their-kernel';
import { THE_GAME } from '../../../lib/cli/inputs/program-file';
import { parseKeyScript, scheduleKeys } from '../../../lib/target/key-script';
import { scratchFolder } from '../../support/cli';
import { buildKernel, type KernelOptions, removeKernels } from '../test-kernel/build';
import { underQemu } from '../test-kernel/qemu';

const scratch = scratchFolder();
afterAll(removeKernels);

const shipColumn = (screen) => screen[23].search(/█[▀▄]{3}█/) + 2;

const KERNELS: Record<string, KernelOptions> = {
  '2023, with 8 backgrounds and a fork that drops shared pages': {
    backgrounds: 8,
    forkPassesShared: false,
    without: ['get_stats'],
  },
  '2023 without yield, data first': { without: ['yield'], layout: 'data first', registers: 'edx ecx ebx' },
  '2023 without yield and block': { without: ['yield', 'get_stats', 'block', 'unblock'] },
  'the same with a quantum of one tick': { without: ['yield', 'block', 'unblock'], quantum: 1 },
  '2026, whose read waits for maxchars': { project: 2026, readWaitsFor: 'maxchars', quantum: 1000 },
  '2026 without yield and block': { project: 2026, without: ['yield', 'block', 'unblock'] },
};

test.each(Object.keys(KERNELS))('%s: it starts, steers and scores at 60 FPS, and Q ends it', (name) => {
  const { target } = onTheirKernel(THE_GAME, buildKernel(KERNELS[name]), {});
  scheduleKeys(target.machine, parseKeyScript('2:space 3:a 3.2:4 4:w 12:q'));
  const screens = Array.from({ length: 13 }, (_, second) => {
    target.runUntil(second + 0.99);
    return target.machine.vga.text();
  });
  expect(screens[0].join()).toContain('PRESS SPACE OR X');
  expect(screens[0].join().includes('yield')).toBe(KERNELS[name].without?.includes('yield') ?? false);
  expect(shipColumn(screens[4])).toBe(34);
  expect(screens.slice(1, 12).filter(([top]) => !top.includes(' 60 FPS'))).toEqual([]);
  expect(screens[11][0]).toMatch(/SCORE ([1-9]\d+) +HIGH \1 /);
  expect([target.ended, target.journal.deaths]).toEqual([true, []]);
});

test('its image plays under QEMU', async () => {
  expect(scratch.run('build', 'galaxian', '--kernel', buildKernel(), '-o', 'game.img').status).toBe(0);
  await underQemu(readFileSync(join(scratch.path, 'game.img')), async (qemu) => {
    /** QEMU keeps real time, so on a busy host anything may take long. */
    async function screenOnce(isReady) {
      for (let tries = 0; ; tries++) {
        const glyphs = [...(await qemu.videoMemory())]
          .filter((_, i) => i % 2 === 0)
          .map((byte) => CP437[byte]);
        const screen = glyphs.join('').match(/.{80}/g);
        if (isReady(screen)) return;
        if (tries === 300) throw new Error(`no ${isReady} in:\n${screen.join('\n')}`);
        await sleep(50);
      }
    }
    await screenOnce((screen) => screen[0].includes(' 60 FPS') && screen[15].includes('PRESS SPACE'));
    qemu.command('sendkey x');
    await screenOnce((screen) => shipColumn(screen) === 40);
    qemu.command('sendkey a');
    await screenOnce((screen) => shipColumn(screen) === 37);
    qemu.command('sendkey w');
    await screenOnce(([top]) => /SCORE [1-9].* AUTO .* 60 FPS/.test(top));
  });
});
