import type { Instruction, MemoryOperand } from '../decoding/instruction';
import { emitInstruction } from '../semantics';
import { Emitter, type Span } from '../semantics/emitter';
import type { Expression } from '../semantics/source';
import { Slot } from '../slots';
import type { Evaluate } from './runtime';

/** Runs one instruction and gives the next EIP. A trap is left in `cpu.trap`. */
export type StepFunction = () => number;

/** Makes the function for an instruction from its constants. */
type Shape = (...constants: number[]) => StepFunction;

const MAX_SHAPES = 2000;

/**
 * Translates one instruction at a time. Register numbers, displacements and immediates are left out of the
 * source, so that a whole program needs only a few dozen shapes, and new code rarely has to be compiled.
 */
export class StepTranslator {
  private readonly shapes = new Map<string, Shape>();

  constructor(private readonly evaluate: Evaluate) {}

  translate(instruction: Instruction): StepFunction {
    const out = new StepEmitter(instruction);
    emitInstruction(out, instruction);

    return (this.shapes.get(out.body) ?? this.compile(out))(...out.constants);
  }

  private compile(out: StepEmitter): Shape {
    if (this.shapes.size === MAX_SHAPES) this.shapes.clear();
    const shape = this.evaluate<Shape>(out.shapeSource());
    this.shapes.set(out.body, shape);
    return shape;
  }
}

class StepEmitter extends Emitter {
  body = '';
  readonly constants: number[] = [];

  constructor(private readonly instruction: Instruction) {
    super();
  }

  shapeSource(): string {
    const parameters = this.constants.map((_, i) => `k${i}`).join(', ');
    const temporaries = Array.from({ length: this.temporaries }, (_, i) => `, t${i}`).join('');
    return `function (${parameters}) { return (function step() { let fault${temporaries};\n${this.body}}); }`;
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
    return (offset, size) => {
      const where = `${offset === 0 ? start : `${start} + ${offset} | 0`}, ${size}`;
      return { value: `bus.load(${where})`, set: (value) => this.line(`bus.store(${where}, ${value});`) };
    };
  }

  faultIf(condition: Expression, trap: Expression): void {
    this.line(`if (${condition}) { cpu.trap = ${trap}; return ${this.constant(this.instruction.address)}; }`);
  }

  jump(target: number): void {
    this.jumpToValue(this.constant(target));
  }

  jumpToValue(target: Expression): void {
    this.line(`return ${target};`);
  }
}
