import { Op, pushNumber, Type } from './binary';
import type { Element } from './operations';

interface Local {
  readonly index: number;
  readonly type: Type;
}

/** Collects the code, the variables and the imports of one function. */
export class FunctionBuilder {
  readonly code: number[] = [];
  /** Beyond the parameters. */
  readonly locals: Type[] = [];
  readonly imports: unknown[] = [];
  /** A name that holds now an integer and now a double is two locals, and means the one last assigned. */
  private readonly current = new Map<string, Local>();
  private readonly other = new Map<string, Local>();

  constructor(readonly parameters: readonly string[]) {
    parameters.forEach((name, index) => this.current.set(name, { index, type: Type.i32 }));
  }

  /** An opcode and the number that it takes. */
  emit(opcode: number, operand: number): void {
    this.code.push(opcode);
    pushNumber(this.code, operand);
  }

  double(value: number): void {
    const bits = new DataView(new ArrayBuffer(8));
    bits.setFloat64(0, value, true);
    this.code.push(Op.f64Const, ...new Uint8Array(bits.buffer));
  }

  /** Converts the value whose code ends at `position`. */
  convert(from: Type, to: Type, position = this.code.length): void {
    if (from !== to) this.code.splice(position, 0, to === Type.f64 ? Op.f64FromI32 : Op.i32FromF64);
  }

  /** Gives undefined, and emits nothing, if the name is not a variable's. */
  getVariable(name: string): Type | undefined {
    const local = this.current.get(name);
    if (local) this.emit(Op.localGet, local.index);
    return local?.type;
  }

  setVariable(name: string, type: Type): void {
    let local = this.current.get(name);
    if (local?.type !== type) {
      const former = local;
      local = this.other.get(name) ?? { index: this.parameters.length + this.locals.push(type) - 1, type };
      this.current.set(name, local);
      if (former) this.other.set(name, former);
    }
    this.emit(Op.localSet, local.index);
  }

  /** `offset` is added to the address on the stack. */
  load({ load, widen, type }: Element, offset: number): Type {
    this.access(load, offset);
    if (widen) this.code.push(widen);
    return type;
  }

  store({ store, narrow }: Element, offset: number): void {
    if (narrow) this.code.push(narrow);
    this.access(store, offset);
  }

  call(helper: unknown): void {
    if (!this.imports.includes(helper)) this.imports.push(helper);
    this.emit(Op.call, this.imports.indexOf(helper));
  }

  private access(opcode: number, offset: number): void {
    const alignment = 0;
    this.code.push(opcode, alignment);
    pushNumber(this.code, offset);
  }
}
