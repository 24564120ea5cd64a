import { once } from 'node:events';
import { connect } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { frame, PACKET_SIZE, PacketReader } from '../../lib/debugger/gdb/packets';
import { GdbServer } from '../../lib/debugger/gdb/server';
import { Stub } from '../../lib/debugger/gdb/stub';
import { makeReport } from '../../lib/target/report';
import { Random } from '../machine/support/random';
import { compileSource } from '../support/programs';
import { debug, go } from './support/driving';

const elf = compileSource(`import { fork, sched_yield } from 'zeos-galaxian/libc';
export function main(): void {
  fork();
  for (let i = 0; i < 20; i++) sched_yield();
}`);
const DATA = '110000';

/** A stub for the program just after its fork. `ask` gives the text of the reply. */
function attach() {
  const debuggee = debug(elf);
  go(debuggee, 'event');
  let sent = '';
  const client = { send: (text) => (sent += text), leave: () => {}, wantsMessages: false };
  const stub = new Stub(debuggee, client, { path: '/p.elf', elf, isMain: true });
  debuggee.onStop = (stop) => stub.onStop(stop);
  const reader = new PacketReader();
  const feed = (text) => {
    sent = '';
    for (const message of reader.read(Buffer.from(text, 'latin1'))) stub.receive(message);
    return sent;
  };
  const ask = (packet) => {
    feed(frame(packet));
    while (debuggee.running) debuggee.runUntil(1);
    return /\$(.*)#..$/s.exec(sent)?.[1];
  };
  return { debuggee, feed, ask };
}

test('broken, oversized and cut-off packets are refused, and the next one is answered', () => {
  const { feed } = attach();
  expect(feed('$qC#00')).toBe('-');
  expect(feed(frame('m'.padEnd(PACKET_SIZE + 1, '0')))).toBe('-');
  expect(feed(`noise$m10${frame('qC')}`)).toBe(`+${frame('QC1')}`);
  expect(feed('-')).toBe(frame('QC1'));
  expect(feed(frame('qSupported:x').repeat(3)).match(/PacketSize/g)).toHaveLength(1);
});

const shared = attach();

test.each([
  ['m0,4', 'E0e'],
  ['mzz,4', 'E16'],
  [`M${DATA},2:00`, 'E16'],
  ['M0,1:00', 'E0e'],
  ['p99', 'E16'],
  ['Pa=08000000', 'E16'],
  ['Hg77', 'E03'],
  ['Z2,fffffffe,4', 'E16'],
  ['vCont;x', 'E16'],
  [`vFile:open:${Buffer.from('package.json').toString('hex')},0,0`, 'F-1,2'],
  ['vMustReplyEmpty', ''],
  ['qfThreadInfo', 'm1,3e9'],
])('%s gives "%s"', (packet, reply) => expect(shared.ask(packet)).toBe(reply));

test('looking changes nothing', () => {
  const { debuggee, ask } = attach();
  const state = () => [makeReport(debuggee), debuggee.machine.saveCore(), debuggee.history];
  const before = state();
  for (const packet of ['Hg3e9', 'g', 'm0,4', `m${DATA},ffffffff`, `X${DATA},0:`, 'Z0,100000,1']) ask(packet);
  expect(state()).toEqual(before);
});

test("a write is one process's alone, and is part of history", () => {
  const { ask } = attach();
  const both = () => ['1', '3e9'].map((id) => (ask(`Hg${id}`), ask(`m${DATA},2`) + ask('p6')));
  const before = both();
  expect([ask(`M${DATA},2:2a7d`), ask('P6=01020304')]).toEqual(['OK', 'OK']);
  expect(both()).toEqual([before[0], '2a7d01020304']);
  expect(ask('bc')).toMatch(/replaylog:begin/);
  while (ask('qfThreadInfo') === 'm1') ask('s');
  ask('s');
  expect(both()[1]).toBe('2a7d01020304');
});

test('a write to code that has run takes effect', () => {
  const { debuggee, ask } = attach();
  for (let i = 0; i < 5; i++) ask('s');
  ask('bs');
  ask(`M${debuggee.machine.cpu.eip.toString(16)},2:0f0b`);
  expect(ask('c')).toMatch(/^T04thread:1;/);
});

test('fuzzed packets never throw, and leave it answering', () => {
  const random = new Random(7);
  const names =
    'g G p P m M X Z0, Z2, z3, Z4, Hg Hc T s bs bc c vCont; vCont;r qRcmd, qXfer: vFile:pread: ?'.split(' ');
  const parts = [
    ...',,,:;=}',
    '-1',
    '0',
    '1',
    '4',
    '3e9',
    DATA,
    '100000',
    'ffffffff',
    '00ff00ff',
    's:',
    '\xff',
  ];
  const { feed, ask } = attach();
  const replies = new Set();
  for (let i = 0; i < 1500; i++) {
    if (i % 10 === 0) feed(`${Buffer.from(random.bytes(40)).toString('latin1')}$#00`);
    const rest = Array.from({ length: random.below(5) }, () => random.pick(parts));
    replies.add(ask(random.pick(names) + rest.join('')).slice(0, 3));
  }
  expect([...replies]).toEqual(expect.arrayContaining(['OK', 'E16', 'E0e', 'T05', 'W00']));
  expect(ask('qAttached')).toBe('0');
});

test('it takes one client, and runs on when that goes away in the middle of a packet', async () => {
  const debuggee = debug(elf);
  const server = new GdbServer(debuggee);
  const port = await server.listen(0);
  try {
    const first = connect(port, '127.0.0.1');
    first.write(`${frame('Z0,100000,1')}$m10`);
    await once(first, 'data');
    await once(connect(port, '127.0.0.1').resume(), 'close');
    expect([server.state, debuggee.running]).toEqual(['attached', false]);
    first.resetAndDestroy();
    while (server.state !== 'left') await nextTurn();
    debuggee.runUntil(1);
    expect(debuggee.ended).toBe(true);
  } finally {
    server.close();
  }
});
