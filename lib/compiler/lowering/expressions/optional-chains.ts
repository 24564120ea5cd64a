/* `a?.b` gives undefined when `a` is null, so it is taken only where that value is never kept. */
import ts from 'typescript';
import { assign, choice, jump, newLabel, newLocal, not, sequence, using, ZERO } from '../../ir/build';
import type { Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Scope } from '../scope';
import { convert, undefinedAsNull } from '../types/conversions';
import { commonType, NULL, type Value, type ValueType } from '../types/value-type';

/**
 * Lowers `chain` with `use`. If it stops short, it jumps to `otherwise` for the result instead. The jump is
 * safe because a chain's object is the first thing that it evaluates, so nothing is on the stack yet.
 */
export function withOptionalChain(
  scope: Scope,
  chain: ts.Expression,
  use: () => Node,
  otherwise: Node,
): Node {
  const [stopped, end, result] = [newLabel(), newLabel(), newLocal()];
  for (let link = chain; ts.isOptionalChain(link); link = link.expression)
    scope.chainExits.set(link, stopped);
  return sequence(assign(result, use()), jump(end), stopped, assign(result, otherwise), end, result);
}

/** `chain` where undefined and null come to the same, as they do left of `??`. */
export function chainOrNull(scope: Scope, chain: ts.Expression): Value {
  let type = NULL;
  const use = (): Node => {
    const value = undefinedAsNull(scope.maybe(chain));
    type = commonType(value.type, NULL) as ValueType;
    return convert(value, type, chain);
  };
  return { node: withOptionalChain(scope, chain, use, ZERO), type };
}

/** What stands left of the dot or the bracket. */
export function objectOf(scope: Scope, access: ts.AccessExpression, expected?: ValueType): Value {
  if (access.questionDotToken === undefined) return scope.value(access.expression, expected);
  const object = undefinedAsNull(scope.maybe(access.expression, expected));
  const exit = scope.chainExits.get(access);
  if (exit === undefined) {
    return refuse(
      access.questionDotToken,
      'the undefined that \'?.\' can give cannot be kept; add "?? value"',
    );
  }
  const node = using([object.node], (held) => sequence(choice(not(held), jump(exit)), held));
  return { node, type: { ...object.type, nullable: false } };
}
