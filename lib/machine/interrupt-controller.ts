import { Queue } from './queue';

export enum Irq {
  Timer,
  Keyboard,
  Retrace,
}

/** Keeps the devices' interrupt requests until the kernel takes them, oldest first. */
export class InterruptController {
  private readonly requests = new Queue<Irq>();

  get pending(): boolean {
    return !this.requests.isEmpty;
  }

  raise(irq: Irq): void {
    this.requests.add(irq);
  }

  take(): Irq | undefined {
    return this.requests.take();
  }
}
