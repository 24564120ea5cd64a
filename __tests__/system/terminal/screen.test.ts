import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { shipColumn } from '../../terminal/ship';
import { eventually, useShells } from './tmux';

const openShell = useShells();

test.each([
  ['TERM=xterm-256color', '256'],
  ['TERM=tmux-256color', '256'],
  ['TERM=alacritty', '256'],
  ['TERM=xterm-kitty', '256'],
  ['TERM=screen', '16'],
  ['TERM=screen COLORTERM=truecolor', '256'],
  ['TERM=linux', '16'],
  ['TERM=nobody-knows', '16'],
  ['TERM=', '16'],
  ['NO_COLOR=1', 'none'],
])('with %s it starts silently, in %s colours', async (variables, colors) => {
  const shell = await openShell();
  shell.launch('', `${variables} ERRORS=errors`);
  await shell.shows(/^ SCORE 0 .* FPS\n[^]*█/);
  const styled = shell.screen('-e');
  expect(/\[(3[0-7]|9[0-7])m/.test(styled)).toBe(colors === '16');
  expect(styled.includes('[38;5;')).toBe(colors === '256');
  shell.press('q');
  await shell.shows('status 0');
  expect(shell.screen('-J')).toMatch(/^.*"status \$\?" *\nstatus 0 *\n/);
  expect(shell.read('errors')).toBe('');
});

test('where the locale is not UTF-8, the game is all ASCII', async () => {
  const shell = await openShell();
  shell.launch('', 'LC_ALL=C');
  await shell.shows('FPS');
  shell.press('Space');
  expect(await shell.shows(/#[#*]{3}#.*\n$/)).toMatch(/^[\n -~]+$/);
});

test('a locale whose name gives no character set is asked for it', async () => {
  const shell = await openShell();
  writeFileSync(shell.path('locale'), '#!/bin/sh\n[ $LANG = en_IN ] && echo UTF-8 || echo ISO-8859-1\n', {
    mode: 0o755,
  });
  const program = shell.install('block');
  shell.launch(program, 'PATH=.:$PATH LANG=en_IN');
  await shell.shows(/^█/);
  shell.press('C-c');
  await shell.shows('status 130');
  shell.launch(program, 'PATH=.:$PATH LANG=en_US');
  await shell.shows(/^#/);
});

test('TERM=dumb is refused in one line', async () => {
  const shell = await openShell();
  shell.launch('', 'TERM=dumb ERRORS=errors');
  await shell.shows('status 2');
  expect(shell.read('errors')).toMatch(/^error: TERM=dumb .*\n$/);
});

test('it plays at 80x24, is centred in a large window, and waits in a small one', async () => {
  const shell = await openShell();
  const ship = () => shipColumn(shell.screen().split('\n'));
  shell.launch('--steer latch');
  await shell.shows('FPS');
  shell.press('Space');
  await eventually(() => expect(ship()).toBeGreaterThan(30));
  shell.press('Left');
  await eventually(() => expect(ship()).toBeLessThan(25));

  shell.resize(120, 41);
  await shell.shows(/^\n{8} {21}SCORE/);
  shell.resize(60, 20);
  await shell.shows('Needs 80x23');
  shell.resize(80, 24);
  await shell.shows(/^ SCORE/);
});

test('typed characters reach read once each, and pasted ones not at all', async () => {
  const shell = await openShell();
  shell.launch(shell.install('echo'));
  await eventually(() => expect(shell.tmux('display', '-p', '#{alternate_on}')).toBe('1\n'));
  shell.tmux('send-keys', '-l', 'Add  aa dd, hello!');
  shell.tmux('set-buffer', 'pasted');
  shell.tmux('paste-buffer', '-p');
  shell.press('Left', 'Up', 'KP6', 'F1', 'x');
  await shell.shows(/^Add {2}aa dd, hello!486x\n/);
});

test('a stalled terminal does not hold up the machine', async () => {
  const shell = await openShell(80, 25);
  shell.launch(`${shell.install('flood')} --seconds 6 --report report.json`);
  await shell.shows(/^\d{80}/);
  // The kernel's own flow control, as after Ctrl+S: the pty takes nothing more.
  const tty = shell.tmux('display', '-p', '#{pane_tty}').trim();
  const flow = (action: string) =>
    execFileSync('perl', [
      '-MPOSIX',
      '-e',
      `tcflow(POSIX::open("${tty}", O_RDWR | O_NOCTTY), ${action}) or die`,
    ]);
  flow('TCOOFF');
  await sleep(200);
  const frozen = shell.screen();
  await eventually(() => expect(JSON.parse(shell.read('report.json')).seconds).toBe(6));
  expect(shell.screen()).toBe(frozen);
  flow('TCOON');
  await shell.shows('status 0');
});
