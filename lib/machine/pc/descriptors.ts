/*
 * Selectors, and the segment descriptors that they pick from the GDT or the LDT:
 *
 *   selector    | 15  index  3 | 2 LDT | 1 RPL 0 |
 *   low word    | 31  base 15-0  16 | 15  limit 15-0  0 |
 *   high word   | 31 base 31-24 | 23 G | 22 D | 19 limit 19-16 | 15 P | 14 DPL 13 | 12 S | 11 type 8 | 7 base 23-16 |
 */
import { Segment } from '../cpu/decoding/instruction';
import { selectorFault, Unsupported, Vector } from './exceptions';
import type { Processor } from './processor';

const IN_LDT = 4;
const IS_PRESENT = 0x8000;
const IS_32_BIT = 0x400000;
const COUNTS_PAGES = 0x800000;
/** The usual segment: all of memory, 32-bit, present and accessed, whatever its DPL, and whether code or data. */
const FLAT_LOW = 0x0000ffff;
const FLAT_HIGH = 0x00cf9100;
const FLAT_MASK = ~0x6a00;

/** Bits of the type of a code or data segment, with S above them. */
const WAS_ACCESSED = 0x01;
const WRITABLE_OR_READABLE = 0x02;
const EXPANDS_DOWN_OR_CONFORMS = 0x04;
const KIND = 0x18;
const DATA = 0x10;
const CODE = 0x18;

/** The types of the descriptors that are not code or data. */
export enum SystemType {
  Ldt = 2,
  TaskGate = 5,
  ShortInterruptGate = 6,
  ShortTrapGate = 7,
  Tss = 9,
  BusyTss = 11,
  CallGate = 12,
  InterruptGate = 14,
  TrapGate = 15,
}

/** A segment's descriptor, or a gate. */
export class Descriptor {
  private readonly low: number;
  private readonly high: number;

  constructor(
    processor: Processor,
    private readonly address: number,
  ) {
    this.low = processor.load(address, 4, processor.mmu.supervisor) | 0;
    this.high = processor.load(address + 4, 4, processor.mmu.supervisor) | 0;
  }

  get type(): number {
    return (this.high >> 8) & 0x1f;
  }

  get dpl(): number {
    return (this.high >> 13) & 3;
  }

  get isPresent(): boolean {
    return (this.high & IS_PRESENT) !== 0;
  }

  get isCode(): boolean {
    return (this.type & KIND) === CODE;
  }

  /** Such code runs in the ring of whoever jumps to it. */
  get conforms(): boolean {
    return this.isCode && (this.type & EXPANDS_DOWN_OR_CONFORMS) !== 0;
  }

  get base(): number {
    return ((this.high & 0xff000000) | ((this.high & 0xff) << 16) | (this.low >>> 16)) >>> 0;
  }

  get limit(): number {
    const limit = (this.high & 0xf0000) | (this.low & 0xffff);
    return this.high & COUNTS_PAGES ? limit * 0x1000 + 0xfff : limit;
  }

  /** Where a gate leads. */
  get target(): { selector: number; offset: number } {
    return { selector: this.low >>> 16, offset: (this.high & 0xffff0000) | (this.low & 0xffff) };
  }

  setType(processor: Processor, type: number): void {
    processor.store(this.address + 5, 1, ((this.high >> 8) & 0xe0) | type, processor.mmu.supervisor);
  }

  /** The last steps of loading a code or data segment that has passed its other checks. */
  accept(processor: Processor, selector: number, segment: Segment): void {
    if (this.low === FLAT_LOW && (this.high & FLAT_MASK) === FLAT_HIGH) return;
    const { type, base, limit } = this;
    const ifAbsent = segment === Segment.ss ? Vector.StackFault : Vector.SegmentNotPresent;
    if (!this.isPresent) selectorFault(ifAbsent, selector, 'names a segment that is not present');
    if (!(this.high & IS_32_BIT) && (segment === Segment.cs || segment === Segment.ss))
      throw new Unsupported(segment === Segment.cs ? '16-bit code' : 'a 16-bit stack');
    if (!(type & WAS_ACCESSED)) this.setType(processor, type | WAS_ACCESSED);
    if (base !== 0 || limit !== 0xffffffff || (!this.isCode && type & EXPANDS_DOWN_OR_CONFORMS))
      processor.observer.segmentNotFlat?.(selector, base, limit);
  }
}

export function isNull(selector: number): boolean {
  return selector < 4;
}

export function descriptorFor(
  processor: Processor,
  selector: number,
  vector = Vector.GeneralProtection,
): Descriptor {
  const { gdt, ldt } = processor.system;
  const { base, limit } = selector & IN_LDT ? ldt : gdt;
  if (isNull(selector)) selectorFault(vector, selector, 'is null');
  if ((selector | 7) > limit)
    selectorFault(vector, selector, `lies beyond the end of the ${selector & IN_LDT ? 'LDT' : 'GDT'}`);
  return new Descriptor(processor, base + (selector & ~7));
}

/** Checks that ring `ring` may have this for its stack. */
export function checkStack(
  processor: Processor,
  selector: number,
  ring: number,
  vector = Vector.GeneralProtection,
): void {
  const descriptor = descriptorFor(processor, selector, vector);
  const isWritable = (descriptor.type & (KIND | WRITABLE_OR_READABLE)) === (DATA | WRITABLE_OR_READABLE);
  if (!isWritable || descriptor.dpl !== ring || (selector & 3) !== ring)
    selectorFault(vector, selector, `is not a stack segment for ring ${ring}`);
  descriptor.accept(processor, selector, Segment.ss);
}

/** Loads any segment register but CS. */
export function loadSegment(processor: Processor, segment: Segment, selector: number): void {
  const { cpu } = processor;
  if (segment === Segment.ss) checkStack(processor, selector, cpu.ring);
  else if (!isNull(selector)) checkData(processor, selector, segment);
  cpu.selectors[segment] = selector;
}

function checkData(processor: Processor, selector: number, segment: Segment): void {
  const descriptor = descriptorFor(processor, selector);
  const ring = Math.max(processor.cpu.ring, selector & 3);
  if (descriptor.isCode ? !(descriptor.type & WRITABLE_OR_READABLE) : (descriptor.type & KIND) !== DATA)
    selectorFault(Vector.GeneralProtection, selector, 'is not a data segment');
  if (!descriptor.conforms && descriptor.dpl < ring)
    selectorFault(Vector.GeneralProtection, selector, `is not for ring ${ring}`);
  descriptor.accept(processor, selector, segment);
}

/** `ltr` and `lldt`. */
export function systemSegment(
  processor: Processor,
  selector: number,
  type: SystemType.Tss | SystemType.Ldt,
): { selector: number; base: number; limit: number } {
  const descriptor = descriptorFor(processor, selector);
  const isTss = type === SystemType.Tss;
  if (selector & IN_LDT || descriptor.type !== type)
    selectorFault(Vector.GeneralProtection, selector, isTss ? 'is not an available TSS' : 'is not an LDT');
  if (!descriptor.isPresent)
    selectorFault(Vector.SegmentNotPresent, selector, 'names a segment that is not present');
  if (isTss) descriptor.setType(processor, SystemType.BusyTss);
  return { selector, base: descriptor.base, limit: descriptor.limit };
}
