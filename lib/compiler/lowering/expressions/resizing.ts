/* `push`, `pop`, `shift`, `unshift` and `length = n`. libc/arrays.ts moves the elements. */
import ts from 'typescript';
import { isOperation, userOf } from '../../frontend/syntax';
import { assign, cell, choice, compare, countUp, newLocal, not, sequence, using, ZERO } from '../../ir/build';
import { zeroedData } from '../../ir/data';
import { WORD, type Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Method, Scope } from '../scope';
import { elementSlot, elementTypeOf, lengthOf, marksOf, present } from '../storage/sequences';
import { demand } from '../storage/string-pool';
import { convert } from '../types/conversions';
import { commonType, numberValue, UNDEFINED, VOID, type Value, type ValueType } from '../types/value-type';

const BAD_LENGTH = 'a length can only be made smaller, down to 0; an array grows by push';
const NULLISH = ts.SyntaxKind.QuestionQuestionToken;

/** Marks do not move with the elements, so an array must be rid of its holes before they can. */
function dropMarks(scope: Scope, array: Value): Node {
  const readAll = countUp(lengthOf(array.node), (index) => elementSlot(scope, array, index).read);
  return choice(marksOf(scope, array), sequence(readAll, assign(cell(array.node, 2), ZERO)));
}

export const insert: Method = (scope, array, call, name) => {
  const elements = call.arguments.map((each) => scope.valueAs(each, elementTypeOf(array.type) as ValueType));
  const node = using([array.node, ...elements], (header, ...held) => {
    const add = (element: Node): Node => scope.unit.libc(name, header, element);
    const calls = (name === 'push' ? held : held.reverse()).map(add);
    return sequence(dropMarks(scope, { ...array, node: header }), calls, lengthOf(header));
  });
  return numberValue(node);
};

/** An empty array gives undefined. Where the program rules that out or ignores it, no number need be boxed. */
export const remove: Method = (scope, array, call, name) => {
  const [type, user, header] = [elementTypeOf(array.type) as ValueType, userOf(call), newLocal()];
  const hasAny = sequence(assign(header, array.node), lengthOf(header));
  const taken = sequence(dropMarks(scope, { ...array, node: header }), scope.unit.libc(name, header));
  if (ts.isExpressionStatement(user)) return { node: choice(hasAny, taken), type: VOID };
  const isCast = ts.isAssertionExpression(user) && scope.unit.types.of(user).kind !== 'optional';
  if (isCast || ts.isNonNullExpression(user))
    return { node: sequence(demand(hasAny, `${name}() of an empty array`), taken), type };
  const optional =
    commonType(type, UNDEFINED) ?? refuse(call, `this can be null or undefined; write ${name}()!`);
  // `??` unboxes at once, so one word can box each number in turn.
  const reusesBox = type.kind === 'number' && isOperation(user, NULLISH) && user.left === call;
  const box = zeroedData(WORD);
  const word = reusesBox
    ? sequence(assign(cell(box, 0), taken), box)
    : convert({ node: taken, type }, optional, call);
  return { node: choice(hasAny, word, ZERO), type: optional };
};

export function truncate(scope: Scope, target: ts.PropertyAccessExpression, source: ts.Expression): Value {
  const array = scope.value(target.expression);
  if (array.type.kind !== 'array') refuse(target.name, "only a plain array's length can change");
  const node = using([present(array), scope.number(source)], (header, length) => {
    const grows = compare('below', lengthOf(header), length);
    return sequence(demand(not(grows), BAD_LENGTH), scope.unit.libc('truncate', header, length), length);
  });
  return numberValue(node);
}
