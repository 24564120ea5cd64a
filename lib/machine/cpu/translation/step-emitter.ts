import type { ImmediateOperand, Instruction, MemoryOperand } from '../decoding/instruction';
import { type Destination, Emitter, type Span } from '../semantics/emitter';
import { type Expression, unsigned } from '../semantics/source';
import { Slot } from '../slots';

/** Writes a function for one instruction, which works on the CPU's state in place and handles every case. */
export class StepEmitter extends Emitter {
  body = '';
  readonly constants: number[] = [];
  /** How many bytes the function takes as each of these parameters. With 0, the number is built into it. */
  displacementSize = 0;
  immediateSize = 0;

  constructor(
    private readonly instruction: Instruction,
    isUser: boolean,
  ) {
    super(isUser);
  }

  shapeSource(): string {
    const parameters = this.constants.map((_, i) => `k${i}`).join(', ');
    const temporaries = Array.from({ length: this.temporaries }, (_, i) => `, t${i}`).join('');
    const step = `function step(next, displacement, immediate) { let fault${temporaries};\n${this.body}}`;
    return `function (${parameters}) { return (${step}); }`;
  }

  line(statement: string): void {
    this.body += `${statement}\n`;
  }

  constant(value: number): Expression {
    return `k${this.constants.push(value) - 1}`;
  }

  slot(index: number): Expression {
    return `state[${index < Slot.recipe ? this.constant(index) : index}]`;
  }

  span(operand: MemoryOperand, access: 'read' | 'write'): Span {
    return this.spanAt(this.address(operand), operand.size, access);
  }

  spanAt(address: Expression, length: number, access: 'read' | 'write'): Span {
    const start = this.keep(address);
    this.faultIf(`(fault = bus.check(${start}, ${length}, ${access === 'write'})) !== undefined`, 'fault');
    return (offset, size, kind) => {
      const suffix = kind === 'Float' ? kind : '';
      const where = `${offset === 0 ? start : `${start} + ${offset} | 0`}, ${size}`;
      return {
        value: `bus.load${suffix}(${where})`,
        set: (value) => this.line(`bus.store${suffix}(${where}, ${value});`),
      };
    };
  }

  faultIf(condition: Expression, trap: Expression): void {
    this.line(`if (${condition}) { cpu.trap = ${trap}; return ${this.addressOf('self')}; }`);
  }

  tellIf(condition: Expression, call: Expression): void {
    this.line(`if (${condition}) ${call};`);
  }

  addressOf(destination: Destination): Expression {
    const { bytes, operands, immediateSize } = this.instruction;
    if (destination === 'next') return 'next';
    if (destination === 'self') return `(next - ${this.constant(bytes.length)} | 0)`;
    return unsigned(
      `(next + ${this.immediate(operands[0] as ImmediateOperand)} | 0)`,
      immediateSize === 2 ? 2 : 4,
    );
  }

  jump(destination: Destination): void {
    this.jumpToValue(this.addressOf(destination));
  }

  jumpToValue(target: Expression): void {
    this.line(`return ${target};`);
  }

  withSpareTime(body: (spare: Expression) => Expression): void {
    this.line(`cpu.retired += ${body(this.keep('cpu.budget - cpu.retired - 1'))};`);
  }

  protected override immediate(operand: ImmediateOperand): Expression {
    if (operand.size === 0) return super.immediate(operand);
    this.immediateSize = this.instruction.immediateSize;
    return 'immediate';
  }

  /** The displacement can be a parameter only if what follows it is one too. Semantics read immediates first. */
  protected override displacement(operand: MemoryOperand): Expression {
    const { operands, displacementSize, immediateSize } = this.instruction;
    if (!operands.includes(operand) || this.immediateSize !== immediateSize)
      return super.displacement(operand);
    this.displacementSize = displacementSize;
    return 'displacement';
  }
}
