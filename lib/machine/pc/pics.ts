import type { Observer } from './observer';

const CASCADE = 2;
const NONE = 8;

/** One 8259. Line 0 has the highest priority, and each mask has a bit for each line. */
class Pic {
  requested = 0;
  inService = 0;
  private endsByItself = false;
  private showsInService = false;
  /** The initialisation words that are still to come, by their numbers. */
  private expected: number[] = [];

  constructor(
    public firstVector: number,
    public masked: number,
  ) {}

  /** The line that it asks the CPU to serve, or NONE. */
  next(): number {
    const line = lowestBit(this.requested & ~this.masked);
    return line < lowestBit(this.inService) ? line : NONE;
  }

  acknowledge(line: number): void {
    this.requested &= ~(1 << line);
    if (!this.endsByItself) this.inService |= 1 << line;
  }

  read(isData: boolean): number {
    if (isData) return this.masked;
    return this.showsInService ? this.inService : this.requested;
  }

  writeCommand(byte: number): void {
    if (byte & 0x10) {
      this.expected = [2, ...(byte & 2 ? [] : [3]), ...(byte & 1 ? [4] : [])];
      this.requested = this.inService = this.masked = 0;
      this.endsByItself = this.showsInService = false;
    } else if (byte & 0x08) {
      if (byte & 2) this.showsInService = (byte & 1) !== 0;
    } else if (byte & 0x20) {
      // An EOI, for the line that it names or else the one with the highest priority.
      this.inService &= ~(1 << (byte & 0x40 ? byte & 7 : lowestBit(this.inService)));
    }
  }

  writeData(byte: number): void {
    const word = this.expected.shift();
    if (word === undefined) this.masked = byte;
    else if (word === 2) this.firstVector = byte & ~7;
    else if (word === 4) this.endsByItself = (byte & 2) !== 0;
  }
}

function lowestBit(mask: number): number {
  return mask === 0 ? NONE : 31 - Math.clz32(mask & -mask);
}

/** The two interrupt controllers, as ZeOS's boot sector leaves them. In each mask, bit n is IRQ n. */
export class Pics {
  private readonly master = new Pic(0x20, 0xff & ~(1 << CASCADE));
  private readonly slave = new Pic(0x28, 0xff);

  constructor(private readonly observer: Observer) {}

  get requested(): number {
    return this.master.requested | (this.slave.requested << 8);
  }

  get inService(): number {
    return this.master.inService | (this.slave.inService << 8);
  }

  get masked(): number {
    return this.master.masked | (this.slave.masked << 8);
  }

  /** Whether they ask for the CPU's attention. No device is wired to the slave. */
  get pending(): boolean {
    return this.master.requested !== 0 && this.master.next() !== NONE;
  }

  raise(irq: number): void {
    this.master.requested |= 1 << irq;
  }

  /** The CPU takes the interrupt that is pending. */
  acknowledge(): { irq: number; vector: number } {
    const irq = this.master.next();
    this.master.acknowledge(irq);
    return { irq, vector: this.master.firstVector + irq };
  }

  read(port: number): number {
    return this.chipAt(port).read((port & 1) !== 0);
  }

  write(port: number, byte: number): void {
    const before = this.master.inService;
    if (port & 1) this.chipAt(port).writeData(byte);
    else this.chipAt(port).writeCommand(byte);
    const ended = before & ~this.master.inService;
    if (ended !== 0) this.observer.interruptEnded?.(lowestBit(ended));
  }

  private chipAt(port: number): Pic {
    return port & 0x80 ? this.slave : this.master;
  }
}
