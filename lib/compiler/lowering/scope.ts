import ts from 'typescript';
import { isBuiltIn } from '../frontend/host';
import { declarationOf } from '../frontend/names';
import { nameOf, withoutParentheses } from '../frontend/syntax';
import { NOTHING } from '../ir/build';
import type { Label, Node } from '../ir/nodes';
import { quote, refuse } from '../refuse';
import { convert, defined, refuseLargeNumber } from './types/conversions';
import { NUMBER, numberValue, VOID, type Value, type ValueType } from './types/value-type';
import type { Unit, Variable } from './unit';

/** Where `break` and `continue` go from inside a statement. */
export interface JumpTarget {
  readonly statement: ts.Statement;
  readonly breakLabel: Label;
  readonly continueLabel: Label;
}

/** Lowers a call of a method of arrays or strings. */
export type Method = (scope: Scope, receiver: Value, call: ts.CallExpression, name: string) => Value;

/** The state of lowering one routine. Its abstract methods let each construct lower its parts. */
export abstract class Scope {
  readonly locals = new Map<ts.Node, Variable>();
  /** Locals that later code may not use, kept for the debugger. */
  readonly closedLocals = new Map<ts.Node, Variable>();
  readonly jumpTargets: JumpTarget[] = [];
  /** Where each `?.` goes if its object is null. */
  readonly chainExits = new Map<ts.Node, Label>();
  /** `this`, in a constructor or a method. */
  self?: Value;
  result: ValueType = VOID;
  /** In a module-level initialiser, where `new` can be given its memory before the program runs. */
  runsOnce = false;
  /** What `return` does in an arrow function that is lowered in place. */
  leaveCallback?: (result?: ts.Expression) => Node;

  constructor(readonly unit: Unit) {}

  /** Lowers any expression, even one of type `void`. `expected` settles the type of a literal such as `[]`. */
  abstract expression(node: ts.Expression, expected?: ValueType): Value;
  abstract effect(node: ts.Expression): Node;
  abstract statement(node: ts.Statement): Node;

  /** Lowers code that runs only once. */
  once<T>(lower: () => T): T {
    const before = this.runsOnce;
    this.runsOnce = true;
    const result = lower();
    this.runsOnce = before;
    return result;
  }

  /** Lowers a part of the program. If that is refused, lowering goes on, to find the other refusals. */
  attempt(node: ts.Node, lower: () => Node): Node {
    return this.unit.program.refusals.attempt(node, lower, () => NOTHING);
  }

  /** Lowers an expression whose value is used, and must not be undefined. */
  value(node: ts.Expression, expected?: ValueType): Value {
    return defined(this.maybe(node, expected), node);
  }

  /** As `value`, where undefined will do. */
  maybe(node: ts.Expression, expected?: ValueType): Value {
    const value = this.expression(node, expected);
    if (value.type.kind === 'void')
      refuse(node, `${quote(node)} has no value; make it a statement of its own`);
    return value.type.kind === 'bits' ? refuseLargeNumber(node) : value;
  }

  valueAs(node: ts.Expression, type: ValueType): Node {
    return convert(this.maybe(node, type), type, node);
  }

  number(node: ts.Expression): Node {
    return this.valueAs(node, NUMBER);
  }

  /** As `number`, but it tells whether the word is unsigned. */
  numeric(node: ts.Expression): Value {
    const value = this.value(node);
    return value.type.kind === 'number' ? value : numberValue(convert(value, NUMBER, node));
  }

  /** An operand that JavaScript cuts to 32 bits too. */
  bits(node: ts.Expression): Node {
    const value = this.expression(node);
    return value.type.kind === 'bits' ? value.node : convert(value, NUMBER, node);
  }

  /** The name in JavaScript's library that `callee` stands for, as in `Array` or `Math.abs`. */
  builtInName(callee: ts.Expression): string | undefined {
    const node = withoutParentheses(callee);
    const isMember = ts.isPropertyAccessExpression(node);
    const owner = this.declarationOf(isMember ? node.expression : node);
    if (owner && isBuiltIn(owner)) return isMember ? `${nameOf(owner)}.${node.name.text}` : nameOf(owner);
    return undefined;
  }

  declarationOf(name: ts.Expression): ts.Declaration | undefined {
    return declarationOf(name, this.unit.checker);
  }
}
