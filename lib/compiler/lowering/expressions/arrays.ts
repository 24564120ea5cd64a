/* The ways of making an array, and the methods of arrays and strings. */
import ts from 'typescript';
import { makesHoles } from '../../frontend/survey';
import {
  assign,
  binary,
  choice,
  compare,
  constant,
  countUp,
  jump,
  newLabel,
  newLocal,
  sequence,
  using,
  ZERO,
} from '../../ir/build';
import { isStatic, type Node } from '../../ir/nodes';
import { refuse } from '../../refuse';
import type { Method, Scope } from '../scope';
import {
  arrayOf,
  boundsCheck,
  characterCode,
  elementSlot,
  elementTypeOf,
  fillElements,
  lengthOf,
  newArray,
  present,
} from '../storage/sequences';
import { withoutNull } from '../types/conversions';
import { booleanValue, describe, numberValue, STRING, type Value, type ValueType } from '../types/value-type';
import { reduce, visit } from './callbacks';
import { maximum, minimum } from './math';
import { compareValues } from './operators';
import { insert, remove } from './resizing';

type Construction = ts.NewExpression | ts.CallExpression;

/** Whether nothing can keep or change the array that `literal` makes. */
function isOnlyRead({ parent }: ts.ArrayLiteralExpression): boolean {
  if (!ts.isPropertyAccessExpression(parent)) return ts.isForOfStatement(parent);
  // A callback's third parameter can be the array.
  const callback = ts.isCallExpression(parent.parent) ? parent.parent.arguments.at(0) : undefined;
  if (callback && ts.isArrowFunction(callback)) return callback.parameters.length <= 2;
  return ['includes', 'indexOf'].includes(parent.name.text);
}

export function arrayLiteral(scope: Scope, node: ts.ArrayLiteralExpression, expected?: ValueType): Value {
  const type = expected?.kind === 'array' ? expected : scope.unit.types.of(node);
  const elements = node.elements.map((element) => scope.valueAs(element, elementTypeOf(type) as ValueType));
  const make = (): Node => arrayOf(scope, type, elements);
  // Memory is never freed, so `for (const step of [-1, 1])` had better not take any each time.
  const isShareable = isOnlyRead(node) && elements.every(isStatic);
  return { node: isShareable ? scope.once(make) : make(), type: { ...type, nullable: false } };
}

export function newPlainArray(scope: Scope, node: Construction, expected?: ValueType): Value {
  if (node.arguments?.length !== 1) {
    return refuse(
      node,
      'new Array takes one argument, the length; write [] or [a, b, c] for any other array',
    );
  }
  const type = expected?.kind === 'array' && !node.typeArguments ? expected : scope.unit.types.of(node);
  const contents = makesHoles(node) ? 'holes' : 'overwritten';
  return { node: newArray(scope, type, scope.number(node.arguments[0]), contents), type };
}

export function newTypedArray(scope: Scope, node: ts.NewExpression, type: ValueType): Value {
  const [argument, ...rest] = node.arguments ?? [];
  if (argument && ts.isArrayLiteralExpression(argument)) {
    return {
      node: arrayOf(
        scope,
        type,
        argument.elements.map((element) => scope.bits(element)),
      ),
      type,
    };
  }
  const source = argument && rest.length === 0 ? withoutNull(scope.value(argument)) : undefined;
  if (source?.type.kind === 'number') return { node: newArray(scope, type, source.node, 'zeros'), type };
  if (source === undefined || elementTypeOf(source.type)?.kind !== 'number') {
    return refuse(node, `new ${type.kind} takes one argument; give it a length or an array of numbers`);
  }
  const copy = (from: Node, to: Node): Node =>
    countUp(lengthOf(from), (index) =>
      elementSlot(scope, { node: to, type }, index).write(
        elementSlot(scope, { ...source, node: from }, index).read,
      ),
    );
  const made = using([present(source)], (from) =>
    using([newArray(scope, type, lengthOf(from), 'overwritten')], (to) => sequence(copy(from, to), to)),
  );
  return { node: made, type };
}

/** JavaScript counts a negative position from the end, and keeps any position inside the array. */
function clampPosition(position: Node, length: Node): Node {
  const fromEnd = maximum(binary('+', length, position), ZERO);
  return choice(compare('<', position, ZERO), fromEnd, minimum(position, length));
}

const fill: Method = (scope, array, { arguments: [value, ...range] }) => {
  const word = array.type.kind === 'array' ? scope.valueAs(value, array.type.element) : scope.bits(value);
  const parts = [array.node, word, ...range.map((position) => scope.number(position))];
  const node = using(parts, (header, held, ...positions) => {
    const length = lengthOf(header);
    const clamped = positions.map((position) => clampPosition(position, length));
    const filled = using(clamped, (start = ZERO, end = length) => {
      const count = range.length === 0 ? length : maximum(binary('-', end, start), ZERO);
      return fillElements(scope, { node: header, type: array.type }, held, start, count);
    });
    return sequence(filled, header);
  });
  return { node, type: array.type };
};

const indexOf: Method = (scope, array, { arguments: [wanted, from] }) => {
  if (from) refuse(from, 'a search always starts at 0; write a for loop to start elsewhere');
  const type = elementTypeOf(array.type) as ValueType;
  const sought = scope.maybe(wanted, type);
  const node = using([array.node, sought.node], (header, held) => {
    const [found, done] = [newLocal(), newLabel()];
    const search = countUp(lengthOf(header), (index) => {
      const element = elementSlot(scope, { node: header, type: array.type }, index).read;
      const matches = compareValues('==', { node: element, type }, { ...sought, node: held }, wanted);
      return choice(matches, sequence(assign(found, index), jump(done)));
    });
    return sequence(assign(found, constant(-1)), search, done, found);
  });
  return numberValue(node);
};

const includes: Method = (...call) => booleanValue(compare('>=', indexOf(...call).node, ZERO));

const charCodeAt: Method = (scope, string, { arguments: [position] }) =>
  numberValue(
    using([string.node, scope.number(position)], (header, index) =>
      sequence(boundsCheck(header, index), characterCode(header, index)),
    ),
  );

const charAt: Method = (scope, string, { arguments: [position] }) => ({
  type: STRING,
  node: using([string.node, scope.number(position)], (header, index) => {
    const character = elementSlot(scope, { node: header, type: STRING }, index).read;
    return choice(compare('below', index, lengthOf(header)), character, scope.unit.strings.intern(''));
  }),
});

const TYPED_METHODS = {
  fill,
  indexOf,
  includes,
  forEach: visit,
  some: visit,
  every: visit,
  findIndex: visit,
  reduce,
};
const ARRAY_METHODS = { push: insert, pop: remove, shift: remove, unshift: insert, ...TYPED_METHODS };
const STRING_METHODS = { charCodeAt, charAt };

export function callBuiltInMethod(
  scope: Scope,
  receiver: Value,
  name: ts.MemberName,
  call: ts.CallExpression,
): Value {
  const { type } = receiver;
  if (elementTypeOf(type) === undefined) {
    const advice = type.kind === 'number' ? 'print it in a template' : 'write a function that takes it';
    return refuse(name, `'${describe(type)}' has no method '${name.text}' here; ${advice}`);
  }
  const methods = new Map(
    Object.entries(
      type.kind === 'string' ? STRING_METHODS : type.kind === 'array' ? ARRAY_METHODS : TYPED_METHODS,
    ),
  );
  const method = methods.get(name.text);
  if (method) return method(scope, { node: present(receiver), type }, call, name.text);
  const advice = `write a loop, or use length, ${[...methods.keys()].join(', ')}`;
  return refuse(name, `the method '${name.text}' is not supported; ${advice}`);
}
