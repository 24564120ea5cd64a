/* What can be seen of a kernel from the hardware's side. Looking changes nothing that the kernel could notice. */
import type { Access } from '../cpu/trap';

/** Something that takes the CPU through the IDT, or `sysenter`. */
export interface Cause {
  readonly kind: 'exception' | 'irq' | 'int' | 'sysenter';
  /** -1 for `sysenter`. */
  readonly vector: number;
  /** Of an interrupt from a device: its line, 0 to 15. */
  readonly irq?: number;
  readonly errorCode?: number;
  /** Of a page fault: what goes into CR2, and what was tried there. */
  readonly address?: number;
  readonly access?: Access;
  /** Of any other exception: the rule that was broken, as in "IDT entry 33 is not present". */
  readonly reason?: string;
}

/** Where the CPU was. The other registers pass into a handler as they are. */
export interface Place {
  /** Of a fault, its instruction. Otherwise the next one. */
  readonly eip: number;
  readonly esp: number;
  readonly eflags: number;
  readonly ring: number;
}

/** Addresses are unsigned. Unless it says otherwise, each is called with EIP at the instruction that does it. */
export interface Observer {
  /**
   * The CPU is at a handler's first instruction, with ESP at what it has pushed. The last of `chain` is what the
   * handler is for. Any before it could not be delivered, each because of the next.
   */
  entered?(chain: readonly Cause[], from: Place): void;
  /** The CPU is at the place that it has returned to. `from` is the instruction, and ESP before it. */
  returned?(how: 'iret' | 'sysexit' | 'lret', from: Place): void;
  /** A triple fault. The CPU is as it was at the first of `chain`, and never runs again. */
  shutDown?(chain: readonly Cause[]): void;
  /** The kernel needs what this PC lacks, as in "real mode". The CPU never runs again. */
  unsupported?(what: string): void;
  /** The register has its new value. */
  loaded?(register: 'cr0' | 'cr3' | 'gdt' | 'idt' | 'tss'): void;
  /** The segment will be used as if it were flat. `limit` is its last byte. */
  segmentNotFlat?(selector: number, base: number, limit: number): void;

  /** It reads as all ones, and ignores writes. */
  unknownPort?(port: number, access: 'read' | 'write'): void;
  /** A byte for port 0xE9. */
  printed?(byte: number): void;
  /** An EOI has taken the line out of service. */
  interruptEnded?(irq: number): void;

  /** A store has just left the TLB believing what the tables no longer say of `page`. It happens in right kernels too. */
  entryChanged?(page: number): void;
  /** The first access that succeeds only because of that. `cached` is the entry as the TLB has it. */
  staleAccess?(address: number, access: Access, cached: number): void;
  /** Ring 0 is about to write to a read-only user page, as it may while CR0.WP is clear. */
  wroteReadOnly?(address: number, frame: number): void;
  /** An instruction of ring 0 is about to take ESP down to `esp`, past `Cpu.stackGuard` bytes into a page. */
  stackPassedGuard?(esp: number): void;
}
