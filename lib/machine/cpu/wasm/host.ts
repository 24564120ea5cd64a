/* The little that is used of the host's WebAssembly, which TypeScript describes only along with the DOM. */

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => WasmMemory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, unknown> };
};

const WASM_PAGE_SIZE = 0x10000;

/** Undefined where the host has no WebAssembly, or will not reserve its gigabytes of addresses (`ulimit -v`). */
export function reserveMemory(size: number): WasmMemory | undefined {
  const pages = Math.ceil(size / WASM_PAGE_SIZE);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

export function instantiate(bytes: Uint8Array, imports: object): Record<string, unknown> {
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
}
