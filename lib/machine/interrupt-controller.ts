export enum Irq {
  Timer,
  Keyboard,
  Retrace,
}

/** Keeps the devices' interrupt requests until the kernel takes them, oldest first. */
export class InterruptController {
  private readonly requests: Irq[] = [];

  get pending(): boolean {
    return this.requests.length > 0;
  }

  raise(irq: Irq): void {
    this.requests.push(irq);
  }

  take(): Irq | undefined {
    return this.requests.shift();
  }
}
