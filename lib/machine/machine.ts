import { FRAME_RATE } from '../abi/screen';
import { Clock } from './clock';
import { Cpu } from './cpu/cpu';
import type { Trap } from './cpu/trap';
import { InterruptController, Irq } from './interrupt-controller';
import { Keyboard } from './keyboard';
import { KERNEL_FRAMES, PhysicalMemory } from './memory';
import { Mmu } from './mmu';
import { Mouse } from './mouse';
import { type Nvram, volatileNvram } from './nvram';
import { Outside } from './outside';
import { Sound } from './sound';
import { Vga } from './vga';

export interface MachineOptions {
  /** Timer ticks a second. */
  hz: number;
  /** Millions of instructions a second. */
  mips: number;
  /** Frames of memory beyond the kernel's. */
  frames: number;
  nvram?: Nvram;
}

/** The whole computer, wired together. */
export class Machine {
  readonly interrupts = new InterruptController();
  readonly outside = new Outside();
  readonly keyboard = new Keyboard(this.interrupts, this.outside);
  readonly mouse = new Mouse(this.outside);
  readonly sound = new Sound();
  readonly clock: Clock;
  readonly memory: PhysicalMemory;
  readonly mmu: Mmu;
  readonly cpu: Cpu;
  readonly vga: Vga;
  readonly nvram: Nvram;

  constructor({ hz, mips, frames, nvram = volatileNvram() }: MachineOptions) {
    this.clock = new Clock(mips * 1e6);
    this.memory = new PhysicalMemory(KERNEL_FRAMES + frames);
    this.mmu = new Mmu(this.memory);
    this.cpu = new Cpu(this.memory, this.mmu, this.clock);
    this.vga = new Vga(this.memory);
    this.nvram = nvram;
    this.clock.every(hz, () => this.interrupts.raise(Irq.Timer));
    this.clock.every(FRAME_RATE, () => this.interrupts.raise(Irq.Retrace));
  }

  /** Runs user code until it traps, a device has something to say, or the clock reads `limit`. */
  execute(limit: number): Trap | undefined {
    const { clock, cpu } = this;
    const before = cpu.instructions;
    const trap = cpu.run(Math.min(limit, clock.nextAlarm) - clock.now);
    clock.now += cpu.instructions - before;
    clock.ringAlarms();
    return trap;
  }

  /** Like `hlt`: lets time pass until a device has something to say, or the clock reads `limit`. */
  halt(limit: number): void {
    this.clock.now = Math.min(limit, this.clock.nextAlarm);
    this.clock.ringAlarms();
  }
}
