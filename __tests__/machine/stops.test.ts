import { Register } from '../../lib/machine/cpu/registers';
import { BareMachine, CODE, DATA, EVERY_WAY } from './support/bare-machine';

/** 1: inc %eax; mov %al,DATA(%eax); add DATA,%edx; jmp 1b */
const FILL = '40  88 80 00 00 20 00  03 15 00 00 20 00  eb f1';

describe.each(EVERY_WAY.slice(0, 2))('%s', (_, tuning) => {
  function warm(code = FILL) {
    const machine = new BareMachine(code, tuning);
    const hits = [];
    machine.cpu.run(400);
    machine.cpu.stops.onHit = (hit) => hits.push(hit) > 0;
    return { machine, cpu: machine.cpu, hits };
  }

  test('a breakpoint stops before its instruction, until it is taken away', () => {
    const { cpu, hits } = warm();
    cpu.stops.setBreakpoints([CODE + 7]);
    expect([cpu.run(400), cpu.eip, cpu.instructions]).toEqual([undefined, CODE + 7, 402]);
    cpu.stops.setBreakpoints([]);
    cpu.run(400);
    expect([hits, cpu.instructions]).toEqual([[{ kind: 'breakpoint', eip: CODE + 7 }], 802]);
  });

  test('a watchpoint stops after the access of its kind', () => {
    const { cpu, hits } = warm();
    const watchpoint = { address: DATA + 0x1001, length: 2, access: 'write' } as const;
    cpu.stops.setWatchpoints([watchpoint, { address: DATA + 200, length: 1, access: 'read' }]);
    cpu.run(1e6);
    expect(hits).toEqual([{ kind: 'watchpoint', eip: CODE + 1, watchpoint, address: DATA + 0x1001 }]);
    expect([cpu.eip, cpu.instructions]).toEqual([CODE + 7, 4 * 0x1000 + 2]);
  });

  test('a rep stops at the very element', () => {
    const { cpu, machine } = warm('bf 00 00 20 00  b9 00 20 00 00  f3 aa  eb f2');
    machine.restart();
    cpu.stops.setWatchpoints([{ address: DATA + 5000, length: 1, access: 'any' }]);
    cpu.run(1e6);
    expect(cpu.registers[Register.edi]).toBe(DATA + 5001);
  });

  test('stops that are passed change nothing', () => {
    const [plain, stopped] = [warm(), warm()];
    let count = 0;
    stopped.cpu.stops.onHit = () => ++count < 0;
    stopped.cpu.stops.setBreakpoints([CODE]);
    stopped.cpu.stops.setWatchpoints([{ address: DATA + 3, length: 1, access: 'read' }]);
    for (const { cpu } of [plain, stopped]) cpu.run(2000);
    expect([stopped.machine.snapshot(), count]).toEqual([plain.machine.snapshot(), 1000]);
  });

  test('restoring a frame brings its old code back, and costs nothing if that is the same', () => {
    const { cpu, machine } = warm();
    const frame = machine.frameAt(CODE);
    const old = machine.memory.bytes.slice(frame << 12, (frame + 1) << 12);
    const size = cpu.cacheSize;
    machine.memory.restoreFrame(frame, old);
    cpu.run(400);
    expect(cpu.cacheSize).toBe(size);
    machine.write(CODE, '48');
    cpu.run(400);
    machine.memory.restoreFrame(frame, old);
    cpu.run(400);
    expect(cpu.registers[Register.eax]).toBe(200);
  });
});
