/*
 * Compiles expressions in one pass. A value is a 32-bit integer or a double, and a boolean is 0 or 1. That means
 * the same as in JavaScript because the semantics cut every sum, quotient and `>>>` down again, as with `| 0`.
 */
import { IMPORT_ARITY, Op, Type } from './binary';
import type { FunctionBuilder } from './function-builder';
import { ELEMENTS, type Intrinsic, INTRINSICS, type Operator, OPERATORS } from './operations';
import type { Tokens } from './tokens';

/** What the source can name: functions of integers, and arrays and views that lie in the WebAssembly memory. */
export type Scope = Readonly<Record<string, unknown>>;

/** Each method takes the tokens of one construct, emits its code, and gives the type of its value. */
export class ExpressionCompiler {
  constructor(
    private readonly tokens: Tokens,
    private readonly out: FunctionBuilder,
    private readonly scope: Scope,
  ) {}

  expression(): Type {
    const { tokens, out } = this;
    const condition = this.binary(0);
    if (!tokens.accept('?')) return condition;
    const typePosition = out.code.push(Op.if, Type.void) - 1;
    const type = (out.code[typePosition] = this.expression());
    tokens.expect(':');
    out.code.push(Op.else);
    this.expressionOf(type);
    out.code.push(Op.end);
    return type;
  }

  expressionOf(type: Type): void {
    this.out.convert(this.expression(), type);
  }

  private binary(leastPrecedence: number): Type {
    let type = this.unary();
    for (;;) {
      const operator = OPERATORS.get(this.tokens.peek());
      if (operator === undefined || operator.precedence < leastPrecedence) return type;
      const sign = this.tokens.take();
      type = sign === '||' || sign === '&&' ? this.logical(sign, operator) : this.arithmetic(type, operator);
    }
  }

  private logical(sign: string, { precedence }: Operator): Type {
    const { code } = this.out;
    if (sign === '||') code.push(Op.i32Eqz);
    code.push(Op.if, Type.i32);
    this.binary(precedence + 1);
    code.push(Op.else, Op.i32Const, sign === '||' ? 1 : 0, Op.end);
    return Type.i32;
  }

  private arithmetic(left: Type, { precedence, onIntegers, onDoubles, compares }: Operator): Type {
    const { out } = this;
    const endOfLeft = out.code.length;
    const right = this.binary(precedence + 1);
    const inDoubles = onDoubles !== undefined && (left === Type.f64 || right === Type.f64);
    const type = inDoubles ? Type.f64 : Type.i32;
    out.convert(right, type);
    out.convert(left, type, endOfLeft);
    out.code.push(inDoubles ? onDoubles : onIntegers);
    return compares ? Type.i32 : type;
  }

  private unary(): Type {
    const token = this.tokens.take();
    switch (token) {
      case '(':
        return this.closedBy(')', this.expression());
      case '+':
        return this.unary();
      case '!':
        return this.followedBy(this.unary(), Op.i32Eqz);
      case '~':
        return this.followedBy(this.unary(), ...MINUS_ONE, Op.i32Xor);
      case '-':
        return isNumber(this.tokens.peek()) ? this.number(this.tokens.take(), -1) : this.negation();
      default:
        return isNumber(token) ? this.number(token, 1) : (this.out.getVariable(token) ?? this.named(token));
    }
  }

  private negation(): Type {
    const type = this.unary();
    return type === Type.f64
      ? this.followedBy(type, Op.f64Neg)
      : this.followedBy(type, ...MINUS_ONE, Op.i32Mul);
  }

  private number(text: string, sign: number): Type {
    const isDouble = text.includes('.') || text === 'NaN';
    if (isDouble) this.out.double(sign * Number(text));
    else this.out.emit(Op.i32Const, (sign * Number(text)) | 0);
    return isDouble ? Type.f64 : Type.i32;
  }

  private named(path: string): Type {
    const [name, member] = path.split('.');
    const thing = this.scope[name] ?? this.tokens.fail(`${name} is unknown`);
    if (this.tokens.accept('[')) return this.arrayElement(thing as Int32Array | Float64Array);
    this.tokens.expect('(');
    const intrinsic = INTRINSICS.get(name);
    if (intrinsic) return this.closedBy(')', this.intrinsic(intrinsic));
    if (ArrayBuffer.isView(thing)) return this.closedBy(')', this.viewMethod(thing, member));
    return this.call(member ? (thing as Scope)[member] : thing);
  }

  /** A load, or with `=` after it a store. */
  private arrayElement({ BYTES_PER_ELEMENT, byteOffset }: Int32Array | Float64Array): Type {
    const element = BYTES_PER_ELEMENT === 4 ? ELEMENTS.Int32 : ELEMENTS.Float64;
    this.closedBy(']', this.expression());
    this.out.code.push(Op.i32Const, BYTES_PER_ELEMENT === 4 ? 2 : 3, Op.i32Shl);
    if (!this.tokens.accept('=')) return this.out.load(element, byteOffset);
    this.expressionOf(element.type);
    this.out.store(element, byteOffset);
    return Type.void;
  }

  /** As in `setInt32(p + 8, value, true)`. The address is a variable and a number, or only a number. */
  private viewMethod({ byteOffset }: ArrayBufferView, method: string): Type {
    const { tokens, out } = this;
    const element = ELEMENTS[method.slice('get'.length)];
    if (isNumber(tokens.peek())) out.emit(Op.i32Const, 0);
    else this.closedBy('+', this.unary());
    const offset = byteOffset + Number(tokens.take());
    tokens.expect(',');
    if (method.startsWith('get')) return this.closedBy('true', out.load(element, offset));
    this.expressionOf(element.type);
    out.store(element, offset);
    tokens.expect(',');
    return this.closedBy('true', Type.void);
  }

  private intrinsic({ type, after }: Intrinsic): Type {
    for (const code of after) {
      this.expressionOf(type);
      this.tokens.accept(',');
      this.out.code.push(...code);
    }
    return type;
  }

  private call(helper: unknown): Type {
    for (let i = 0; i < IMPORT_ARITY; i++) {
      if (this.tokens.peek() === ')') this.out.emit(Op.i32Const, 0);
      else this.expressionOf(Type.i32);
      this.tokens.accept(',');
    }
    this.out.call(helper);
    return this.closedBy(')', Type.i32);
  }

  private closedBy(token: string, type: Type): Type {
    this.tokens.expect(token);
    return type;
  }

  private followedBy(type: Type, ...code: number[]): Type {
    this.out.code.push(...code);
    return type;
  }
}

const MINUS_ONE = [Op.i32Const, 0x7f];

function isNumber(token: string): boolean {
  return (token[0] >= '0' && token[0] <= '9') || token === 'NaN';
}
