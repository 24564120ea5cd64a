/* WebAssembly's binary format, as far as a module of one function needs it. */

export enum Type {
  void = 0x40,
  i32 = 0x7f,
  f64 = 0x7c,
}

// prettier-ignore
export const Op = {
  block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, br: 0x0c, return: 0x0f, call: 0x10,
  drop: 0x1a, select: 0x1b, localGet: 0x20, localSet: 0x21,
  i32Load: 0x28, f32Load: 0x2a, f64Load: 0x2b, i32Load8: 0x2c, i32Load16: 0x2e,
  i32Store: 0x36, f32Store: 0x38, f64Store: 0x39, i32Store8: 0x3a, i32Store16: 0x3b,
  i32Const: 0x41, i64Const: 0x42, f64Const: 0x44,
  i32Eqz: 0x45, i32Eq: 0x46, i32Ne: 0x47, i32Lt: 0x48, i32LtUnsigned: 0x49, i32Gt: 0x4a, i32Le: 0x4c, i32Ge: 0x4e,
  f64Eq: 0x61, f64Ne: 0x62, f64Lt: 0x63, f64Gt: 0x64, f64Le: 0x65, f64Ge: 0x66,
  i32Clz: 0x67, i32Add: 0x6a, i32Sub: 0x6b, i32Mul: 0x6c, i32Div: 0x6d, i32Rem: 0x6f,
  i32And: 0x71, i32Or: 0x72, i32Xor: 0x73, i32Shl: 0x74, i32Shr: 0x75, i32ShrUnsigned: 0x76,
  i64Mul: 0x7e, i64DivUnsigned: 0x80, i64Or: 0x84, i64Shl: 0x86, i64ShrUnsigned: 0x88,
  f64Abs: 0x99, f64Neg: 0x9a, f64Sqrt: 0x9f, f64Add: 0xa0, f64Sub: 0xa1, f64Mul: 0xa2, f64Div: 0xa3,
  i32FromI64: 0xa7, i32FromF64: 0xaa, i64FromI32: 0xac, i64FromUnsigned: 0xad,
  f32FromF64: 0xb6, f64FromI32: 0xb7, f64FromF32: 0xbb,
} as const;

/** Every imported function takes this many integers and gives one, because each signature costs the host a wrapper. */
export const IMPORT_ARITY = 4;

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const Kind = { function: 0, memory: 2, signature: 0x60 };

/** Appends a number in LEB128: seven bits to a byte, the lowest first. The signed form also serves for counts. */
export function pushNumber(bytes: number[], value: number): number[] {
  let rest = value;
  for (; rest < -64 || rest > 63; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest & 0x7f);
  return bytes;
}

interface WasmFunction {
  /** All are integers, like the result. */
  readonly parameterCount: number;
  readonly locals: readonly Type[];
  readonly code: readonly number[];
  readonly importCount: number;
}

/** The module imports host.memory and the functions host.0, host.1 and so on, and exports the function as run. */
export function encodeModule({ parameterCount, locals, code, importCount }: WasmFunction): Uint8Array {
  const functions = Array.from({ length: importCount }, (_, i) => imported(`${i}`, Kind.function, 0));
  const body = list(locals.map((type) => [1, type])).concat(code);
  const sections = [
    [Section.types, sized(list([signature(IMPORT_ARITY), signature(parameterCount)]))],
    [Section.imports, sized(list([imported('memory', Kind.memory, 0, 0), ...functions]))],
    [Section.functions, sized(list([[1]]))],
    [Section.exports, sized(list([pushNumber([...name('run'), Kind.function], importCount)]))],
    [Section.code, sized(list([sized(body)]))],
  ];
  return new Uint8Array(HEADER.concat(...sections.flat()));
}

function sized(bytes: number[]): number[] {
  return pushNumber([], bytes.length).concat(bytes);
}

function list(items: number[][]): number[] {
  return pushNumber([], items.length).concat(...items);
}

function name(text: string): number[] {
  return sized([...text].map((letter) => letter.charCodeAt(0)));
}

function signature(arity: number): number[] {
  return [Kind.signature, ...sized(new Array<Type>(arity).fill(Type.i32)), ...sized([Type.i32])];
}

function imported(field: string, ...description: number[]): number[] {
  return [...name('host'), ...name(field), ...description];
}
