import { FakeTty, start, useFakeSessions, wait } from './fake-tty';
import { elf } from './programs';

useFakeSessions();

async function pointing(tty = new FakeTty(), options = {}) {
  const { kernel } = start(elf('corners'), tty, options);
  const { mouse, clock } = kernel.machine;
  mouse.wanted = true;
  await wait(50);
  const send = (bytes: string) => {
    tty.listener?.onInput(Buffer.from(bytes, 'latin1'));
    return `${mouse.column},${mouse.row}${mouse.isDown ? ' down' : ''}`;
  };
  return { mouse, clock, send };
}

test('a program that does not ask leaves the mouse to the user', async () => {
  const { tty, kernel } = start(elf('corners'));
  await wait(100);
  tty.type('\x1b[<0;5;5M');
  expect(tty.emulator.terminal.modes.mouseTrackingMode).toBe('none');
  expect(kernel.machine.mouse).toMatchObject({ moves: 0, clicks: 0 });
});

test.each([
  ['SGR', ['<35;11;3M', '<0;11;3M', '<32;12;4M', '<0;12;4m', '<4;80;1M', '<35;80;1M']],
  ['old-style', ['MC+#', 'M +#', 'M@,$', 'M#,$', 'M$\xff!', 'MC\0!']],
])('%s reports move it and work its button', async (_, reports) => {
  const { mouse, send } = await pointing();
  const seen = reports.map((report) => send(`\x1b[${report}`));
  expect(seen).toEqual(['10,2', '10,2 down', '11,3 down', '11,3', '79,0 down', '79,0']);
  expect(mouse.clicks).toBe(2);
});

test.each([
  [120, 45, '25;15', '4,4'],
  [120, 45, '2;44', '0,24'],
  [80, 23, '5;23', '4,23'],
])('in a window of %ix%i, %s is %s on the screen', async (columns, rows, place, expected) => {
  const { send } = await pointing(new FakeTty(columns, rows));
  expect(send(`\x1b[<35;${place}M`)).toBe(expected);
});

test('losing focus lets go of the button', async () => {
  const { send } = await pointing();
  expect(send('\x1b[<0;1;1M\x1b[O')).toBe('0,0');
});

test('a paused machine is not pointed at, but its button comes up', async () => {
  const overlay = { speed: 1, placeScreen() {}, draw() {}, onFunctionKey() {} };
  const { send } = await pointing(new FakeTty(), { overlay });
  send('\x1b[<0;1;1M');
  overlay.speed = 0;
  expect(send('\x1b[<0;9;9m')).toBe('0,0');
});

test('motion ends a doze', async () => {
  const { clock, send } = await pointing();
  for (let i = 0; i < 4; i++) {
    await wait(1030);
    send('\x1b[<35;9;9M');
    expect(performance.now() / 1000 - clock.seconds).toBeLessThan(0.017);
  }
});
