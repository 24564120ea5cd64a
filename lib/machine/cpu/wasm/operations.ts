/* What JavaScript's operators, and the functions that generated code calls most, are in WebAssembly. */
import { Op, Type } from './binary';

export interface Operator {
  readonly precedence: number;
  readonly onIntegers: number;
  /** Without one, a double is first cut to an integer. */
  readonly onDoubles: number | undefined;
  readonly compares: boolean;
}

const COMPARISONS = ['===', '!==', '<', '>', '<=', '>='];

/** From the loosest to the tightest. `||` and `&&` have no opcode, as they may skip their right side. */
// prettier-ignore
const LEVELS: Record<string, number[]>[] = [
  { '||': [] },
  { '&&': [] },
  { '|': [Op.i32Or] },
  { '^': [Op.i32Xor] },
  { '&': [Op.i32And] },
  { '===': [Op.i32Eq, Op.f64Eq], '!==': [Op.i32Ne, Op.f64Ne] },
  { '<': [Op.i32Lt, Op.f64Lt], '>': [Op.i32Gt, Op.f64Gt], '<=': [Op.i32Le, Op.f64Le], '>=': [Op.i32Ge, Op.f64Ge] },
  { '<<': [Op.i32Shl], '>>': [Op.i32Shr], '>>>': [Op.i32ShrUnsigned] },
  { '+': [Op.i32Add, Op.f64Add], '-': [Op.i32Sub, Op.f64Sub] },
  { '*': [Op.i32Mul, Op.f64Mul], '/': [Op.i32Div, Op.f64Div], '%': [Op.i32Rem] },
];

export const OPERATORS = new Map<string, Operator>(
  LEVELS.flatMap((level, precedence) =>
    Object.entries(level).map(([sign, [onIntegers, onDoubles]]): [string, Operator] => [
      sign,
      { precedence, onIntegers, onDoubles, compares: COMPARISONS.includes(sign) },
    ]),
  ),
);

/** A function of the runtime that needs no call. Its arguments are of the same type as its result. */
export interface Intrinsic {
  readonly type: Type;
  /** The code that follows each argument. */
  readonly after: readonly (readonly number[])[];
}

const onIntegers = (...after: number[][]): Intrinsic => ({ type: Type.i32, after });

const MULTIPLY_HIGH = [Op.i64Mul, Op.i64Const, 32, Op.i64ShrUnsigned, Op.i32FromI64];

export const INTRINSICS = new Map<string, Intrinsic>(
  Object.entries({
    imul: onIntegers([], [Op.i32Mul]),
    clz32: onIntegers([Op.i32Clz]),
    below: onIntegers([], [Op.i32LtUnsigned]),
    select: onIntegers([], [], [Op.select]),
    signedProductHigh: onIntegers([Op.i64FromI32], [Op.i64FromI32, ...MULTIPLY_HIGH]),
    unsignedProductHigh: onIntegers([Op.i64FromUnsigned], [Op.i64FromUnsigned, ...MULTIPLY_HIGH]),
    unsignedQuotient: onIntegers(
      [Op.i64FromUnsigned, Op.i64Const, 32, Op.i64Shl],
      [Op.i64FromUnsigned, Op.i64Or],
      [Op.i64FromUnsigned, Op.i64DivUnsigned, Op.i32FromI64],
    ),
    abs: { type: Type.f64, after: [[Op.f64Abs]] },
    sqrt: { type: Type.f64, after: [[Op.f64Sqrt]] },
  }),
);

/** One kind of number in memory, and the conversions that go after its load and before its store. */
export interface Element {
  readonly type: Type;
  readonly load: number;
  readonly store: number;
  readonly widen?: number;
  readonly narrow?: number;
}

/** By the names of DataView's methods. */
export const ELEMENTS: Record<string, Element> = {
  Int8: { type: Type.i32, load: Op.i32Load8, store: Op.i32Store8 },
  Int16: { type: Type.i32, load: Op.i32Load16, store: Op.i32Store16 },
  Int32: { type: Type.i32, load: Op.i32Load, store: Op.i32Store },
  Float32: {
    type: Type.f64,
    load: Op.f32Load,
    store: Op.f32Store,
    widen: Op.f64FromF32,
    narrow: Op.f32FromF64,
  },
  Float64: { type: Type.f64, load: Op.f64Load, store: Op.f64Store },
};
