import { FRAME_RATE } from '../abi/screen';
import { Clock } from './clock';
import { Cpu, type CpuSnapshot, type Tuning } from './cpu/cpu';
import type { Trap } from './cpu/trap';
import { InterruptController, Irq } from './interrupt-controller';
import { Keyboard } from './keyboard';
import { KERNEL_FRAMES, PhysicalMemory } from './memory';
import { Mmu, type MmuState } from './mmu';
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

/** What changes in the CPU and the MMU. The translated code is no part of it, as it makes no difference to a run. */
export interface CoreState {
  readonly cpu: CpuSnapshot;
  readonly mmu: MmuState;
}

/** The whole computer, wired together. */
export class Machine {
  readonly interrupts = new InterruptController();
  readonly outside = new Outside();
  readonly keyboard = new Keyboard(this.interrupts, this.outside);
  readonly mouse = new Mouse(this.outside);
  readonly sound = new Sound();
  readonly hz: number;
  readonly clock: Clock;
  readonly memory: PhysicalMemory;
  readonly mmu: Mmu;
  readonly cpu: Cpu;
  readonly vga: Vga;
  readonly nvram: Nvram;
  /** A `Pc` has a timer that can be programmed instead. */
  hasFixedTimer = true;

  constructor({ hz, mips, frames, nvram = volatileNvram() }: MachineOptions, tuning?: Partial<Tuning>) {
    this.hz = hz;
    this.clock = new Clock(mips * 1e6);
    this.memory = new PhysicalMemory(KERNEL_FRAMES + frames);
    this.mmu = new Mmu(this.memory);
    this.cpu = new Cpu(this.memory, this.mmu, this.clock, tuning);
    this.vga = new Vga(this.memory);
    this.nvram = nvram;
    this.clock.every(hz, () => {
      if (this.hasFixedTimer) this.interrupts.raise(Irq.Timer);
    });
    this.clock.every(FRAME_RATE, () => this.interrupts.raise(Irq.Retrace));
  }

  /** Runs code until it traps, a device has something to say, or the clock reads `limit`. */
  execute(limit: number): Trap | undefined {
    const { clock, cpu } = this;
    const before = cpu.instructions;
    const trap = cpu.run(Math.min(limit, clock.nextAlarm) - clock.now);
    clock.now += cpu.instructions - before;
    clock.ringAlarms();
    return trap;
  }

  saveCore(): CoreState {
    return { cpu: this.cpu.snapshot(), mmu: this.mmu.save() };
  }

  restoreCore({ cpu, mmu }: CoreState): void {
    this.cpu.revert(cpu);
    this.mmu.restore(mmu);
  }

  /** Like `hlt`: lets time pass until a device has something to say, or the clock reads `limit`. */
  halt(limit: number): void {
    this.clock.now = Math.min(limit, this.clock.nextAlarm);
    this.clock.ringAlarms();
  }
}
