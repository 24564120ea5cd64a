import type {
  ImmediateOperand,
  Instruction,
  MemoryOperand,
  Operand,
  RegisterOperand,
} from '../decoding/instruction';
import { register } from '../decoding/operands';
import { Condition, Formula, GIVEN_SHIFT, makeRecipe, recipeFor, STATUS_FLAGS } from '../flags';
import { Register } from '../registers';
import { Slot } from '../slots';
import { type FlagVariables, testFor } from './conditions';
import { type Expression, signed, unsigned } from './source';

/** Somewhere that a value is kept. `value` reads it afresh each time, sign-extended. */
export interface Place {
  readonly value: Expression;
  set(value: Expression): void;
}

/** Memory that has been checked. Gives the place of `size` bytes at `offset` within it. */
export type Span = (offset: number, size: number, kind?: 'Int' | 'Float') => Place;

/** Where control can go that is known beforehand: onwards, round again, or to the instruction's target. */
export type Destination = 'next' | 'self' | 'target';

/**
 * What an operation does, told by writing JavaScript through the emitter. The one rule: all that can fault
 * (`read`, `place`, `span`, `faultIf`) comes before the first change to a register, a flag or memory.
 */
export type Semantics = (out: Emitter, instruction: Instruction) => void;

/** The vocabulary of the semantics. Subclasses decide where registers live and what a fault or a jump is. */
export abstract class Emitter {
  /** The recipe that the flags are sure to have here, if there is one, without the values that it gives. */
  protected knownRecipe: number | undefined;
  protected temporaries = 0;

  /** `isUser` says whether the code is for ring 3. */
  constructor(readonly isUser: boolean) {}

  /** Appends a statement. */
  abstract line(statement: string): void;
  /** A number that came from the instruction's bytes. */
  abstract constant(value: number): Expression;
  /** The variable for a whole register or another slot of the state. */
  abstract slot(index: Register | Slot): Expression;
  /** Checks the operand's bytes, and faults if need be. */
  abstract span(operand: MemoryOperand, access: 'read' | 'write'): Span;
  /** Like `span`, for an address that has been worked out. */
  abstract spanAt(address: Expression, size: number, access: 'read' | 'write'): Span;
  /** Ends the instruction with `trap`, an expression that gives a `Trap`. */
  abstract faultIf(condition: Expression, trap: Expression): void;
  /** Makes a call that only looks on. Like a fault, it comes before the first change. */
  abstract tellIf(condition: Expression, call: Expression): void;
  abstract addressOf(destination: Destination): Expression;
  /** Ends the instruction. */
  abstract jump(destination: Destination): void;
  abstract jumpToValue(target: Expression): void;
  /** Offers `body` up to `spare` more instructions' worth of time. It gives how many it has used. */
  abstract withSpareTime(body: (spare: Expression) => Expression): void;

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

  jumpIf(condition: Expression, destination: Destination): void {
    this.when(condition, () => this.jump(destination));
  }

  /** The operand's value. A later change to the operand does not affect it. */
  read(operand: Operand): Expression {
    return 'value' in operand ? this.immediate(operand) : this.keep(this.place(operand, 'read').value);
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

  address(operand: MemoryOperand): Expression {
    const { base, index, scale = 1, displacement, addressSize } = operand;
    const terms = [];
    if (base !== undefined) terms.push(this.slot(base));
    if (index !== undefined) terms.push(`(${this.slot(index)} << ${this.constant(Math.log2(scale))})`);
    if (displacement !== undefined) terms.push(this.displacement(operand));
    return unsigned(terms.length > 1 ? signed(terms.join(' + '), 4) : terms[0], addressSize);
  }

  /** The flags in `given` get their values from `bits` instead, which may depend on the old flags. */
  setFlags(formula: Formula, size: number, a: Expression, b: Expression, given = 0, bits?: Expression): void {
    this.knownRecipe = makeRecipe(formula, size, given);
    this.setSlot(Slot.recipe, bits ? `${this.knownRecipe} | (${bits})` : `${this.knownRecipe}`);
    this.setSlot(Slot.flagA, a);
    this.setSlot(Slot.flagB, b);
  }

  /** ZF, SF and PF follow from `result`. The flags in `given` come from `bits`, and the rest are cleared. */
  setResultFlags(size: number, result: Expression, given = 0, bits?: Expression): void {
    this.setFlags(Formula.Difference, size, result, '0', given, bits);
  }

  /** Gives the flags in `mask` the values that they have in `bits`, and leaves the others. */
  changeFlags(mask: number, bits: Expression): void {
    if (mask === STATUS_FLAGS) {
      this.knownRecipe = recipeFor(0);
      return this.setSlot(Slot.recipe, `${this.knownRecipe} | (${bits})`);
    }
    this.setSlot(Slot.recipe, `${this.slot(Slot.recipe)} & ${~mask} | ${mask << GIVEN_SHIFT} | (${bits})`);
    if (this.knownRecipe !== undefined) this.knownRecipe |= mask << GIVEN_SHIFT;
  }

  statusFlags(): Expression {
    return `statusFlags(${this.flagVariables().join(', ')})`;
  }

  holds(condition: Condition): Expression {
    return testFor(condition, this.knownRecipe, this.flagVariables());
  }

  /** CF, as 0 or 1. */
  carry(): Expression {
    return `(+${this.holds(Condition.b)})`;
  }

  setSlot(index: Register | Slot, value: Expression): void {
    this.line(`${this.slot(index)} = ${value};`);
  }

  protected immediate({ value }: ImmediateOperand): Expression {
    return this.constant(value);
  }

  protected displacement({ displacement = 0 }: MemoryOperand): Expression {
    return this.constant(displacement);
  }

  private flagVariables(): FlagVariables {
    return [this.slot(Slot.recipe), this.slot(Slot.flagA), this.slot(Slot.flagB)];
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
