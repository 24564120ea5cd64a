/* The two properties of going backwards, for any target that a function can boot afresh. */
import { createHash } from 'node:crypto';
import { keystrokeNamed } from '../../../lib/abi/key-names';
import { Debugger } from '../../../lib/debugger/debugger';
import { firstAt, isBefore } from '../../../lib/debugger/history/moment';
import { Timeline } from '../../../lib/debugger/history/timeline';
import { parseKeyScript, scheduleKeys } from '../../../lib/target/key-script';
import { makeReport } from '../../../lib/target/report';
import { Random } from '../../machine/support/random';
import { go, runFor } from './driving';

const STRIDES = ['instruction', 'line', 'over', 'frame', 'event', 'breakpoint', { start: 0, end: 0 }];

/** Every event and all text, as a front end would be told them. */
function transcribe({ journal }) {
  const told = [];
  journal.listen((event) => told.push(JSON.stringify(event)));
  journal.onText = (text) => told.push(text);
  return told;
}

function stateOf(target) {
  const { memory, cpu, sound, mouse } = target.machine;
  const { screen, attributes, ...report } = makeReport(target);
  return JSON.stringify({
    digest: createHash('sha1').update(memory.bytes).update(`${screen}${attributes}`).digest('hex'),
    report,
    cpu: cpu.save(),
    others: [target.journal.deaths, target.journal.warnings, target.internals(), sound.voices, mouse.moves],
  });
}

/** Records a run with keys and lost time, and then visits its moments in any order. Gives the events that it had. */
export function expectAnyMomentAgain(target, seed, span) {
  const random = new Random(seed);
  const { keyboard, mouse, clock } = target.machine;
  const timeline = new Timeline(target, { spacingMs: random.pick([0, Infinity]) });
  const seen = { count: 0, last: '' };
  timeline.keep(seen);
  target.journal.listen((event) =>
    Object.assign(seen, { count: seen.count + 1, last: JSON.stringify(event) }),
  );
  target.journal.seal();
  const told = transcribe(target);

  const visits = [];
  const runTo = (time) => {
    while (isBefore(timeline.now, firstAt(time)) && !target.ended) timeline.run(firstAt(time));
  };
  for (let i = 0; i < 20; i++) {
    runTo(clock.now + random.below(span / 10));
    for (let steps = random.below(30); steps > 0; steps--) timeline.step();
    const key = keystrokeNamed(random.pick(['a', 'k', 'left', 'space']));
    timeline.feed(random.pick([() => keyboard.tap(key), () => mouse.moveTo(i, 1)]));
    if (random.below(3) === 0) timeline.feed({ skipTo: clock.now + 1 + random.below(span / 20) });
    visits.push({ at: timeline.now, state: stateOf(target), seen: { ...seen } });
  }

  const toldOnce = [...told];
  for (let i = 0; i < 20; i++) {
    if (i % 2 === 0) timeline.seek(timeline.momentAt(random.below(timeline.present.time)));
    const visit = random.pick(visits);
    timeline.seek(visit.at);
    expect({ at: timeline.now, state: stateOf(target), seen }).toEqual(visit);
  }
  expect(told).toEqual(toldOnce);
  return told.join('\n');
}

/** However a user steps about, the run ends as one without a debugger does, and tells the same. */
export function expectStepsChangeNothing(boot, seed, seconds, { breakAt, watched }) {
  const random = new Random(seed);
  const script = ['a', 'k', 'b'].map((key) => `${((random.below(100) / 100) * seconds).toFixed(6)}:${key}`);
  const [plain, within] = [boot(), boot()];
  for (const { machine } of [plain, within]) scheduleKeys(machine, parseKeyScript(script.join(' ')));
  const debuggee = new Debugger(within, { paused: true, history: { spacingMs: 2 } });
  const [expected, told] = [transcribe(plain), transcribe(debuggee)];

  const reasons = new Set();
  for (let i = 0; i < 30; i++) {
    if (i === 10) debuggee.breakAt(breakAt);
    if (i === 20) debuggee.lookout.watchpoints = [{ address: watched, length: 4, access: 'write' }];
    if (i % 3 === 0) runFor(debuggee, (random.below(100) / 500) * seconds);
    const pid = random.pick([undefined, ...debuggee.listProcesses().map((process) => process.pid)]);
    const direction = random.pick(['forwards', 'backwards']);
    const before = debuggee.machine.clock.now;
    reasons.add(go(debuggee, random.pick(STRIDES), direction, pid, seconds / 20)?.reason);
    debuggee.pause();
    expect((debuggee.machine.clock.now - before) * (direction === 'forwards' ? 1 : -1)).not.toBeLessThan(0);
  }

  debuggee.lookout.breakpoints.clear();
  debuggee.lookout.watchpoints = [];
  const { clock } = debuggee.machine;
  const end = Math.max(seconds, debuggee.history.endSeconds + 0.001);
  while (clock.now < clock.timeAt(end) && !debuggee.ended) runFor(debuggee, end - clock.seconds);
  plain.runUntil(clock.seconds);
  expect(stateOf(debuggee)).toEqual(stateOf(plain));
  expect(told).toEqual(expected);
  return reasons;
}
