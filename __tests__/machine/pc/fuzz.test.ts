/* Random bytes in ring 0. */
import { STEPS_ONLY } from '../support/bare-machine';
import { LOADED_AT, pcWithTables, stateOf } from '../support/bare-pc';
import { Random } from '../support/random';
import { rounds } from '../../support/rounds';

const SEEDS = rounds(2);
const LENGTH = 600;
const SYSTEM_OPCODES =
  '0f00 0f01 0f20 0f22 0f23 0f30 0f32 0f34 0f35 0fb2 8e cf cb ea 9a ff 9d fb f4 cd 1f 17 e6 e4 ee 6e';
const PORTS = [0x20, 0x21, 0x40, 0x42, 0x43, 0x60, 0x61, 0x64, 0xa0, 0xa1];
const NUMBERS = [
  0,
  2,
  0x10,
  0x18,
  0x23,
  0x2b,
  0x174,
  0x202,
  0x302,
  0x1010,
  0x2040,
  0x5000,
  0x6400,
  LOADED_AT + 99,
];

/** Among the random bytes are system instructions, and the values that get them past their first checks. */
function randomKernel(random: Random) {
  const word = () => [...new Uint8Array(Int32Array.of(random.pick(NUMBERS)).buffer)];
  const pieces = [
    () => [...random.bytes(2)],
    () => [...Buffer.from(random.pick(SYSTEM_OPCODES.split(' ')), 'hex'), ...random.bytes(1)],
    () => [0xb8 + random.below(8), ...word()], // mov $...,register
    () => [0x68, ...word()], // push $...
    () => [0xb0, random.below(256), 0xe6, random.pick(PORTS)], // mov $...,%al; out %al,$...
    () => [0xa3, ...word()], // mov %eax,...
    () => [0x75, 256 - random.below(30)], // jnz backwards
  ];
  return Uint8Array.from(Array.from({ length: LENGTH }, () => random.pick(pieces)()).flat());
}

/** Each round starts from the same tables at another place, as a kernel seldom survives for long. */
function outcomes(seed: number, tuning, slice: number) {
  const random = new Random(seed);
  const code = randomKernel(random);
  const run = pcWithTables(code, {}, tuning);
  const { machine, pc, cpu } = run;
  const [core, system] = [machine.saveCore(), structuredClone({ ...pc.system })];
  const tables = machine.memory.bytes.slice(0, 0x7000);
  const ends = Array.from({ length: 150 }, () => {
    for (let frame = 0; frame < 7; frame++)
      machine.memory.restoreFrame(frame, tables.subarray(frame << 12, (frame + 1) << 12));
    machine.restoreCore(core);
    Object.assign(pc.system, structuredClone(system));
    Object.assign(pc['processor'], { halted: false });
    pc.dead = false;
    cpu.eip = LOADED_AT + random.below(code.length);
    const limit = machine.clock.now + 200;
    while (!pc.dead && machine.clock.now < limit) pc.run(Math.min(limit, machine.clock.now + slice));
    return [cpu.eip, cpu.eflags, machine.clock.now, ...cpu.registers].join();
  });
  return { ends, state: stateOf(run) };
}

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  'random bytes throw nothing at the host, take their time, and do the same cold and hot (seed %i)',
  (seed) => {
    expect(outcomes(seed, { hotRuns: 8, warmUpJumps: 0 }, Infinity)).toEqual(outcomes(seed, STEPS_ONLY, 7));
  },
);
