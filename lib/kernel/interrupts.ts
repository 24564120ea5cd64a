import { Irq } from '../machine/interrupt-controller';
import type { KernelState } from './state';

/** Runs the handler of each device that has asked for attention. */
export function handleInterrupts(kernel: KernelState): void {
  const { machine, scheduler } = kernel;
  while (machine.interrupts.pending) {
    switch (machine.interrupts.take()) {
      case Irq.Timer:
        scheduler.tick(kernel.lastCallTime === machine.clock.now);
        break;
      case Irq.Keyboard:
        kernel.keyboard.receive(machine.keyboard.readData());
        if (kernel.keyboard.buffer.count > 0) scheduler.wakeAll(kernel.keyWaiters);
        break;
      case Irq.Retrace:
        scheduler.wakeAll(kernel.retraceWaiters);
        break;
    }
  }
}
