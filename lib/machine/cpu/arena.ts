import { reserveMemory, type WasmMemory } from './wasm/host';

interface ViewClass<View> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT?: number;
}

/** Enough for the TLB's four tables and the CPU's registers. */
const ROOM_BESIDE_RAM = 0x1001000;
const ALIGNMENT = 8;

/** One buffer for RAM and all else that translated code touches, as WebAssembly can reach only one. */
export class Arena {
  readonly wasmMemory: WasmMemory | undefined;
  private readonly buffer: ArrayBuffer;
  private used = 0;

  constructor(ramSize: number) {
    this.wasmMemory = reserveMemory(ramSize + ROOM_BESIDE_RAM);
    this.buffer = this.wasmMemory?.buffer ?? new ArrayBuffer(ramSize + ROOM_BESIDE_RAM);
  }

  /** A typed array or a DataView, full of zeros. */
  allocate<View>(kind: ViewClass<View>, length: number): View {
    const view = new kind(this.buffer, this.used, length);
    this.used += Math.ceil((length * (kind.BYTES_PER_ELEMENT ?? 1)) / ALIGNMENT) * ALIGNMENT;
    return view;
  }
}
