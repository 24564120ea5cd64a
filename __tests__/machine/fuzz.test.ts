import { Register } from '../../lib/machine/cpu/registers';
import { rounds } from '../support/rounds';
import {
  BareMachine,
  CODE,
  DATA,
  EAGER_REGIONS,
  EVERY_WAY,
  READ_ONLY,
  READ_WRITE,
  STACK_TOP,
  STEPS_ONLY,
} from './support/bare-machine';
import { Random } from './support/random';
import { randomCode } from './support/random-code';

const seeds = (count) => Array.from({ length: rounds(count) }, (_, seed) => seed);

/** One machine for each way of running, used again and again as a real one is. */
const [stepping, ...translating] = EVERY_WAY.map(([, tuning]) => new BareMachine('', tuning));

function load(machine: BareMachine, code: Uint8Array, seed: number) {
  const random = new Random(seed);
  const noise = Buffer.alloc(0x2000, random.bytes(251));
  for (const page of [DATA, DATA + 0x1000]) machine.protect(page, READ_WRITE);
  machine.write(DATA, noise);
  machine.write(CODE, noise);
  machine.write(CODE, code);
  machine.restart();
  machine.cpu.instructions = 0;
  for (let i = 0; i < 8; i++) machine.cpu.registers[i] = DATA + random.below(0x2000);
  Object.assign(machine.cpu.registers, { [Register.ebp]: DATA + 0x1000, [Register.esp]: STACK_TOP - 64 });
}

/** Runs in slices of the given lengths, and plays a kernel that lets nothing stop the program. Gives the traps. */
function run(machine: BareMachine, instructions: number, nextSlice: () => number) {
  const { cpu, clock } = machine;
  const traps = [];
  while (cpu.instructions < instructions && traps.length < 400) {
    const start = (clock.now = cpu.instructions);
    const budget = Math.min(nextSlice(), instructions - start);
    const trap = cpu.run(budget);
    if (trap)
      traps.push(`${cpu.instructions} ${cpu.eip} ${cpu.eflags} ${cpu.registers} ${JSON.stringify(trap)}`);
    else if (cpu.instructions !== start + budget)
      throw new Error(`Ran ${cpu.instructions - start} of ${budget}`);

    if (trap?.kind === 'interrupt') machine.protect(DATA + 0x1000 * (traps.length % 2), READ_ONLY);
    else if (trap?.kind === 'pageFault' && trap.address >>> 13 === DATA >>> 13)
      machine.protect(trap.address, READ_WRITE);
    else if (trap) cpu.eip = CODE + ((cpu.eip + 1) % 64);
  }
  return traps;
}

function expectAlike(code: Uint8Array, seed: number, instructions: number) {
  const random = new Random(seed);
  const resultOn = (machine, nextSlice) => {
    load(machine, code, seed);
    return { seed, traps: run(machine, instructions, nextSlice), ...machine.snapshot() };
  };
  const expected = resultOn(stepping, () => 1);
  const slice = () => 1 + random.below(random.pick([3, 300, 3000]));
  expect(resultOn(translating[seed % 3 === 0 ? 1 : 0], slice)).toEqual(expected);
  return expected;
}

test('random programs do the same in regions as in single steps, however the run is sliced', () => {
  for (const seed of seeds(12)) {
    const { instructions } = expectAlike(randomCode(new Random(seed), 10 + (seed % 12) * 10), seed, 8000);
    expect(instructions).toBeGreaterThan(500);
  }
});

test('random bytes run as code end only in traps, and the same ones either way', () => {
  const kinds = new Set();
  for (const seed of seeds(25)) {
    const { traps } = expectAlike(new Random(seed).bytes(80), seed, 1000);
    for (const trap of traps) kinds.add(/"kind":"(\w+)"/.exec(trap)[1]);
  }
  expect([...kinds]).toEqual(
    expect.arrayContaining(['pageFault', 'invalidInstruction', 'privilegedInstruction']),
  );
});

test.each([
  ['jumps to the next instruction', '74 00'],
  ['empty string operations', 'f3 a4'],
  ['loops within loops', '74 fc'],
  ['straight code', '43'],
])('a long row of %s becomes regions', (_, hex) => {
  const [steps, regions] = [STEPS_ONLY, EAGER_REGIONS].map((tuning) => {
    const machine = new BareMachine(`${hex.repeat(1500)}  68 00 30 20 00  c3  # push $CODE; ret`, tuning);
    machine.cpu.run(12_000);
    return machine;
  });
  expect(regions.snapshot()).toEqual(steps.snapshot());
  expect(regions.cpu.cacheSize).toBeGreaterThan(steps.cpu.cacheSize);
});

test('an interpreter with more cases than a usual region holds does the same as in steps', () => {
  // 1: inc %ecx; and $63,%ecx; imul $16,%ecx,%edx; add $2f,%edx; jmp *%edx
  const dispatch = '41  83 e1 3f  6b d1 10  81 c2 10 30 20 00  ff e2  90';
  // 2: rol %eax; add $n,%al; inc %eax, six times; push $1b; ret
  const cases = Array.from(
    { length: 64 },
    (_, n) => `d1 c0  04 ${(n + 16).toString(16)}  ${'40'.repeat(6)}  68 00 30 20 00  c3`,
  );
  const [steps, regions] = [STEPS_ONLY, EAGER_REGIONS].map((tuning) => {
    const machine = new BareMachine(dispatch + cases.join(''), tuning);
    expect(machine.cpu.run(60_000)).toBeUndefined();
    return machine.snapshot();
  });
  expect(regions).toEqual(steps);
});
