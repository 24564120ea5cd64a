import { BootedKernel } from '../../../lib/course/boot/booted-kernel';
import { FLOPPY_SIZE, joinImage, parseImage } from '../../../lib/course/boot/image';
import { LoadError } from '../../../lib/elf/load-error';
import { Register } from '../../../lib/machine/cpu/registers';
import { makeReport } from '../../../lib/target/report';
import { Random } from '../../machine/support/random';
import { load } from '../../support/elf';
import { rounds } from '../../support/rounds';
import * as tiny from './tiny-kernel';

const { bootTiny, call, store, DATA, DIRECTORY, RET, SPIN } = tiny;
const FORK_AND_COPY = {
  user: [call('test', 5, 6), call('fork'), store(DATA, 1), call('exit')],
  child: [call('test'), SPIN],
  sys_test: [load({ eax: -22 }), RET],
  page_fault_handler: [
    tiny.setEntry(DATA, (tiny.SPARE_FRAME << 12) | 7),
    tiny.loadCr3(DIRECTORY),
    tiny.LEAVE_FAULT,
  ],
};

describe('their kernel as a target', () => {
  test('tells calls, forks, faults, exits and switches', () => {
    const { kernel, events } = bootTiny(FORK_AND_COPY);
    kernel.runUntil(0.1);
    expect(events).toMatchObject([
      { pid: 0, event: 'switch', to: 1 },
      { pid: 1, event: 'syscall', name: 'test', number: 0, args: [5, 6], result: -22 },
      { pid: 1, event: 'fork', child: 1001, cowPages: 1, copiedPages: 0 },
      { pid: 1, event: 'syscall', name: 'fork', args: [], result: 1001 },
      { pid: 1, event: 'fault', name: 'page fault', address: DATA, byKernel: false },
      { pid: 1, event: 'cow', frame: tiny.DATA_FRAME, users: 2, copy: tiny.SPARE_FRAME },
      { pid: 1, event: 'syscall', name: 'exit', result: null },
      { pid: 1, event: 'exit' },
      { pid: 1, event: 'switch', to: 1001 },
      { pid: 1001, event: 'syscall', name: 'test' },
    ]);
    expect(makeReport(kernel).processes).toMatchObject([
      { pid: 1001, state: 'running', syscalls: { test: 1 } },
    ]);
  });

  test("shows a child's pages before it has run", () => {
    const { kernel } = bootTiny(FORK_AND_COPY);
    kernel.journal.on('fork', () => kernel.requestStop());
    kernel.runUntil(1);
    const { space } = kernel.listProcesses()[1];
    const kinds = [0x10, 0x100, 0x108, 0x109].map((page) => kernel.kindOfPage(page, space.entry(page)));
    expect([space.directory << 12, ...kinds]).toEqual([
      tiny.CHILD_DIRECTORY,
      undefined,
      'code',
      'COW',
      'shared',
    ]);
  });

  test('tells threads apart by their kernel stacks', () => {
    const sameDirectory = tiny.TO_CHILD.join().replace(
      tiny.loadCr3(tiny.CHILD_DIRECTORY).join(),
      tiny.loadCr3(DIRECTORY).join(),
    );
    const { kernel } = bootTiny({
      user: [call('getpid'), call('test')],
      sys_test: sameDirectory.split(',').map(Number),
      child: [call('getpid'), SPIN],
    });
    kernel.runUntil(0.01);
    expect(kernel.listProcesses().map(({ pid, state }) => `${pid} ${state}`)).toEqual([
      '1 ready',
      '101 running',
    ]);
    expect(kernel.backtrace(1).map(({ name }) => name)).toEqual(['sys_test', 'system_call_handler', 'play']);
  });

  test('takes arguments from the registers that it is told', () => {
    const { kernel, events } = bootTiny(FORK_AND_COPY, {
      argumentRegisters: [Register.edx, Register.ecx, Register.ebx],
    });
    kernel.runUntil(0.01);
    expect(events[1].args).toEqual([0, 6]);
  });

  test('runs without names', () => {
    const { kernel, events } = bootTiny(
      { user: [call('test'), tiny.fetchWord(0)] },
      { system: undefined, user: undefined },
    );
    kernel.runUntil(0.1);
    expect(events[1].name).toBe('call 0');
    expect(events.at(-1).message).toMatch(/^page fault: PID 1 tried to read 0x0 at EIP 0x100011/);
  });

  test('ticks every 220,000 instructions, unless the speed is given', () => {
    const ticksIn = (options) => {
      const { kernel } = bootTiny({}, options);
      let ticks = 0;
      kernel.journal.on('interrupt', () => ticks++);
      kernel.runUntil(0.505);
      return [ticks, Math.round(kernel.machine.cpu.instructions / 1e4)];
    };
    expect([{}, { hz: 100 }, { hz: 100, mips: 2 }].map(ticksIn)).toEqual([
      [9, 202],
      [51, 1111],
      [51, 101],
    ]);
  });

  test('gives port 0xE9 as harmless text', () => {
    const { kernel } = bootTiny({
      main: [...[0x1b, 0x41, 0x9b, 0x0d, 0x0a].map((byte) => tiny.out(0xe9, byte)), SPIN],
    });
    let text = '';
    kernel.journal.onText = (more) => (text += more);
    kernel.runUntil(0.01);
    expect(text).toBe('←A¢♪\n');
  });

  test('does the same however the run is cut', () => {
    const changes = { ...FORK_AND_COPY, child: tiny.fetchWord(0), protection_handler: SPIN };
    const [whole, cut] = [bootTiny(changes), bootTiny(changes)];
    const random = new Random(1);
    whole.kernel.runUntil(1);
    while (!cut.kernel.ended) {
      if (random.below(2)) cut.kernel.step();
      else cut.kernel.runUntil(cut.kernel.machine.clock.seconds + (1 + random.below(40)) / 4e6);
    }
    expect(cut.events).toEqual(whole.events);
    expect(makeReport(cut.kernel)).toEqual(makeReport(whole.kernel));
  });
});

describe('an image', () => {
  const { image, system, user } = tiny.tinyFiles();
  const changed = (at, value) => image.map((byte, i) => (i === at ? value : byte));

  test('is the same when padded', () => {
    expect(joinImage(parseImage(joinImage(parseImage(image), FLOPPY_SIZE)))).toEqual(image);
  });

  test.each([
    [new Uint8Array(), /is empty/],
    [image.subarray(0, 300), /whole boot sector/],
    [image.subarray(0, 515), /cut off/],
    [image.subarray(0, -1), /cut off: it has 53759 of 53760 bytes/],
    [changed(511, 0), /whole boot sector/],
    [changed(514, 9), /not one of ZeOS/],
    [system, /is an ELF file/],
  ])('is refused in one line: %#', (bytes, pattern) => expect(() => parseImage(bytes)).toThrow(pattern));

  test('cannot be made larger than the boot sector loads', () => {
    expect(() => joinImage({ ...parseImage(image), user: new Uint8Array(0x80000) })).toThrow(/too large/);
  });

  test('that is damaged is refused, or whole', () => {
    const random = new Random(2);
    const outcomes = new Set();
    for (let round = 0; round < 500; round++) {
      const bytes = image.slice(0, random.below(3) ? undefined : random.below(600));
      bytes[random.pick([500, 501, 510, 512, 513, 514, 515, 516, 517, 519])] -= random.below(20);
      try {
        const parts = parseImage(bytes);
        outcomes.add(512 + parts.system.length + parts.user.length <= bytes.length);
      } catch (error) {
        if (!(error instanceof LoadError) || error.message.includes('\n')) throw error;
        outcomes.add('refused');
      }
    }
    expect(outcomes).toEqual(new Set([true, 'refused']));
  });

  test('of random code in ring 0 ends in harmless words, or just runs', () => {
    const random = new Random(3);
    const kinds = new Set();
    for (let round = 0; round < rounds(20); round++) {
      const bytes = image.slice();
      const name = random.pick(['main', 'clock_handler']);
      bytes.set(random.bytes(200), 512 + tiny.addressOf(name) - 0x10000);
      const kernel = new BootedKernel({ image: bytes, system, user, hz: 1000, mips: 1 });
      kernel.runUntil(0.03);
      makeReport(kernel);
      const { deaths, warnings } = kernel.journal;
      const messages = [...deaths.map(({ message }) => message), ...warnings, ...kernel.closingNotes()];
      expect(messages.join(' ').replaceAll('\n', ' ')).not.toMatch(/\p{C}|undefined|NaN/u);
      expect(deaths.length).toBe(kernel.pc.dead ? 1 : Math.min(deaths.length, 1));
      kinds.add(deaths[0]?.message.split(/[:,]/)[0]);
    }
    expect([...kinds]).toEqual(expect.arrayContaining(['triple fault', 'page fault']));
  });
});
