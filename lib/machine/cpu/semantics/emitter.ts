import type { Instruction, MemoryOperand, Operand, RegisterOperand } from '../decoding/instruction';
import { register } from '../decoding/operands';
import { Condition, Formula, makeRecipe } from '../flags';
import { Register } from '../registers';
import { Slot } from '../slots';
import { shortTest } from './conditions';
import { type Expression, signed, unsigned } from './source';

/** Somewhere that a value is kept. `value` reads it afresh each time, sign-extended. */
export interface Place {
  readonly value: Expression;
  set(value: Expression): void;
}

/** Memory that has been checked. Gives the place of `size` bytes at `offset` within it. */
export type Span = (offset: number, size: number) => Place;

/**
 * What an operation does, told by writing JavaScript through the emitter. The one rule: all that can fault
 * (`read`, `place`, `span`, `faultIf`) comes before the first change to a register, a flag or memory.
 */
export type Semantics = (out: Emitter, instruction: Instruction) => void;

/** The vocabulary of the semantics. Subclasses decide where registers live and what a fault or a jump is. */
export abstract class Emitter {
  /** The recipe that the flags are sure to have here, if there is one. */
  protected knownRecipe: number | undefined;
  protected temporaries = 0;

  /** Appends a statement. */
  abstract line(statement: string): void;
  /** A number that came from the instruction's bytes or address. */
  abstract constant(value: number): Expression;
  /** The variable for a whole register or another slot of the state. */
  abstract slot(index: Register | Slot): Expression;
  /** Checks the operand's bytes, and faults if need be. */
  abstract span(operand: MemoryOperand, access: 'read' | 'write'): Span;
  /** Like `span`, for an address that has been worked out. */
  abstract spanAt(address: Expression, size: number, access: 'read' | 'write'): Span;
  /** Ends the instruction with `trap`, an expression that gives a `Trap`. */
  abstract faultIf(condition: Expression, trap: Expression): void;
  /** Ends the instruction, and goes on at an address that is known now. */
  abstract jump(target: number): void;
  abstract jumpToValue(target: Expression): void;

  /** Works a value out here and now, and gives a name for it. */
  keep(value: Expression): Expression {
    const name = `t${this.temporaries++}`;
    this.line(`${name} = ${value};`);
    return name;
  }

  /** What `body` writes runs only if `condition` holds. It may not touch memory that is not yet checked. */
  when(condition: Expression, body: () => void): void {
    const before = this.knownRecipe;
    this.line(`if (${condition}) {`);
    body();
    this.line('}');
    if (this.knownRecipe !== before) this.knownRecipe = undefined;
  }

  jumpIf(condition: Expression, target: number): void {
    this.when(condition, () => this.jump(target));
  }

  /** The operand's value. A later change to the operand does not affect it. */
  read(operand: Operand): Expression {
    return 'value' in operand ? this.constant(operand.value) : this.keep(this.place(operand, 'read').value);
  }

  place(operand: Operand, access: 'read' | 'write' = 'write'): Place {
    if (operand.kind === 'memory') return this.span(operand, access)(0, operand.size);
    if (operand.kind === 'register') return this.registerPlace(operand);
    throw new Error(`An operand of kind ${operand.kind} is not a place`);
  }

  register(number: number, size = 4): Place {
    return this.registerPlace(register(number, size));
  }

  /** Sets a register to another, or itself, plus a constant. */
  setToOffset(target: Register, source: Register, offset: number): void {
    const value = this.slot(source);
    this.setSlot(target, offset === 0 ? value : `${value} + ${this.constant(offset)} | 0`);
  }

  address({ base, index, scale = 1, displacement, addressSize }: MemoryOperand): Expression {
    const terms = [];
    if (base !== undefined) terms.push(this.slot(base));
    if (index !== undefined) terms.push(`(${this.slot(index)} << ${this.constant(Math.log2(scale))})`);
    if (displacement !== undefined) terms.push(this.constant(displacement));
    return unsigned(terms.length > 1 ? signed(terms.join(' + '), 4) : terms[0], addressSize);
  }

  /** `b` is evaluated first, so it may depend on the old flags. */
  setFlags(formula: Formula, size: number, a: Expression, b: Expression): void {
    this.knownRecipe = makeRecipe(formula, size);
    this.setSlot(Slot.flagB, b);
    this.setSlot(Slot.flagA, a);
    this.setSlot(Slot.recipe, `${this.knownRecipe}`);
  }

  /** Gives the flags in `mask` the values that they have in `bits`, and leaves the others. */
  changeFlags(mask: number, bits: Expression): void {
    this.setFlags(Formula.Explicit, 4, '0', `${this.statusFlags()} & ${~mask} | (${bits})`);
  }

  statusFlags(): Expression {
    return `statusFlags(${this.recipeArguments()})`;
  }

  holds(condition: Condition): Expression {
    return this.shortTest(condition) ?? `holds(${this.constant(condition)}, ${this.recipeArguments()})`;
  }

  /** CF, as 0 or 1. */
  carry(): Expression {
    const test = this.shortTest(Condition.b);
    return test ? `(+${test})` : `carryFlag(${this.recipeArguments()})`;
  }

  setSlot(index: Register | Slot, value: Expression): void {
    this.line(`${this.slot(index)} = ${value};`);
  }

  private shortTest(condition: Condition): Expression | undefined {
    if (this.knownRecipe === undefined) return undefined;
    return shortTest(condition, this.knownRecipe, this.slot(Slot.flagA), this.slot(Slot.flagB));
  }

  private recipeArguments(): string {
    return `${this.slot(Slot.recipe)}, ${this.slot(Slot.flagA)}, ${this.slot(Slot.flagB)}`;
  }

  private registerPlace({ number, size }: RegisterOperand): Place {
    const isHighByte = size === 1 && number >= 4;
    const index = isHighByte ? number - 4 : number;
    const whole = this.slot(index);
    if (size === 4) return { value: whole, set: (value) => this.setSlot(index, value) };
    const shift = isHighByte ? 8 : 0;
    const mask = (size === 1 ? 0xff : 0xffff) << shift;
    return {
      value: signed(isHighByte ? `${whole} >> 8` : whole, size),
      set: (value) => this.setSlot(index, `${whole} & ${~mask} | (${value}) << ${shift} & ${mask}`),
    };
  }
}
