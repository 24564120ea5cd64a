/*
 * Arrays, typed arrays and strings. All are three words:
 *
 *   length | address of the elements | a string's UTF-16 codes, a typed array's byteLength, or an array's marks
 *
 * Only `new Array<T>(n)` has marks: one byte for each element, set once something is stored in it.
 *
 * The words never change, unless the program resizes arrays. Then each plain array has two more: see libc/arrays.ts.
 */
import { AbortReason } from '../../../abi/aborts';
import {
  assign,
  binary,
  cell,
  check,
  choice,
  compare,
  constant,
  newLocal,
  nonNull,
  NOTHING,
  ONE,
  read,
  sequence,
  using,
  ZERO,
} from '../../ir/build';
import { pack, readOnlyData, writableData, zeroedData } from '../../ir/data';
import { contains, isStatic, WORD, type Node, type Static, type Width } from '../../ir/nodes';
import type { Scope } from '../scope';
import { NUMBER, STRING, type Value, type ValueType } from '../types/value-type';
import { marked, slotOf, type Place, type Slot } from './places';

const HEADER_BYTES = 3 * WORD;
/** More than any process has, and few enough for a size in bytes not to overflow. */
const MOST_ELEMENTS = 1 << 26;

export const lengthOf = (header: Node): Node => read(cell(header, 0));
export const elementsOf = (header: Node): Node => read(cell(header, 1));
export const extraOf = (header: Node): Node => read(cell(header, 2));

export const isResizable = (scope: Scope, type: ValueType): boolean =>
  type.kind === 'array' && scope.unit.program.resizes;
/** How many words are free before the elements, and after. */
const freeCounts = (scope: Scope, type: ValueType): Static[] =>
  isResizable(scope, type) ? [ZERO, ZERO] : [];

const widthOf = (type: ValueType): Width => (type.kind === 'Uint8Array' ? 1 : WORD);

export function elementTypeOf(type: ValueType): ValueType | undefined {
  if (type.kind === 'array') return type.element;
  if (type.kind === 'string') return STRING;
  return type.kind === 'Uint8Array' || type.kind === 'Int32Array' ? NUMBER : undefined;
}

/** The reference, checked if its type says that it may be null. */
export const present = ({ node, type }: Value): Node => (type.nullable ? nonNull(node) : node);
export const nullGuard = (value: Value): Node => (value.type.nullable ? nonNull(value.node) : NOTHING);

export function boundsCheck(header: Node, index: Node): Node {
  const length = lengthOf(header);
  return check(compare('below', index, length), AbortReason.IndexOutOfRange, index, length);
}

export const characterCode = (string: Node, index: Node): Node => read(cell(extraOf(string), index, 2));

export const marksOf = (scope: Scope, { node, type }: Value): Node =>
  type.kind === 'array' && scope.unit.program.hasHoles ? extraOf(node) : ZERO;

/** An element whose index is known to be in range. Both `array` and `index` are held. */
export function elementSlot(scope: Scope, array: Value, index: Node): Slot {
  const target = cell(elementsOf(array.node), index, widthOf(array.type));
  if (array.type.kind === 'string') {
    return slotOf(NOTHING, target, scope.unit.strings.character(characterCode(array.node, index)));
  }
  const marks = marksOf(scope, array);
  const slot = slotOf(NOTHING, target);
  return marks.kind === 'constant' ? slot : marked(slot, cell(marks, index, 1), marks);
}

export function elementPlace(scope: Scope, array: Value, index: Node): Place {
  return {
    type: elementTypeOf(array.type) as ValueType,
    parts: [array.node, index],
    slot: (node, heldIndex) => {
      const slot = elementSlot(scope, { node, type: array.type }, heldIndex);
      const inRange = (): Node => boundsCheck(node, heldIndex);
      // A call may shrink the array, as in `a[i] += a.pop()!`.
      const write = (value: Node): Node =>
        isResizable(scope, array.type) && contains(value, ({ kind }) => kind === 'call')
          ? using([value], (held) => sequence(inRange(), slot.write(held)))
          : slot.write(value);
      return { read: slot.read, write, guard: sequence(nullGuard({ node, type: array.type }), inRange()) };
    },
  };
}

/** Stores `value` in `count` elements from `start` on. All are held, and the range is known to be good. */
export function fillElements(scope: Scope, array: Value, value: Node, start: Node, count: Node): Node {
  const fill = (first: Node, word: Node, width: Width): Node => {
    const address = binary('+', first, binary('*', start, constant(width)));
    return { kind: 'fill', address, count, value: word, width };
  };
  const marks = marksOf(scope, array);
  return sequence(
    fill(elementsOf(array.node), value, widthOf(array.type)),
    choice(marks, fill(marks, ONE, 1)),
  );
}

function extraFor(type: ValueType, length: Node): Node {
  return type.kind === 'array' ? ZERO : binary('*', length, constant(widthOf(type)));
}

function staticHeader(scope: Scope, type: ValueType, length: number, elements: Static): Node {
  const extra = extraFor(type, constant(length)) as Static;
  const words = [constant(length), elements, extra, ...freeCounts(scope, type)];
  return isResizable(scope, type) ? writableData(words) : readOnlyData(words);
}

function writeHeader(header: Node, ...words: Node[]): Node {
  return sequence(words.map((word, position) => assign(cell(header, position), word)));
}

const checkLength = (length: Node): Node =>
  check(compare('>=', length, ZERO), AbortReason.NegativeLength, length);
const wholeWords = (bytes: Node): Node =>
  binary('&', binary('+', bytes, constant(WORD - 1)), constant(-WORD));

/** How a new array's elements start: as zeros, as holes, or as whatever the caller is about to overwrite. */
type Contents = 'zeros' | 'holes' | 'overwritten';

export function newArray(scope: Scope, type: ValueType, lengthNode: Node, contents: Contents): Node {
  const width = widthOf(type);
  if (scope.runsOnce && contents !== 'holes' && lengthNode.kind === 'constant') {
    const size = lengthNode.value * width;
    if (size >= 0 && scope.unit.reserveStatic(size))
      return staticHeader(scope, type, lengthNode.value, zeroedData(size));
  }
  return using([lengthNode], (length) => {
    const header = newLocal();
    const headerBytes = constant(HEADER_BYTES + freeCounts(scope, type).length * WORD);
    const elements = binary('+', header, headerBytes);
    const bytesEach = width + (contents === 'holes' ? 1 : 0);
    const bytes = binary('+', wholeWords(binary('*', length, constant(bytesEach))), headerBytes);
    const marks = binary('+', elements, binary('*', length, constant(width)));
    const extra = contents === 'holes' ? marks : extraFor(type, length);
    // The heap may take what the stack once used, so it is not zero.
    const clear = (address: Node, each: Width): Node => ({
      kind: 'fill',
      address,
      count: length,
      value: ZERO,
      width: each,
    });
    return sequence(
      checkLength(length),
      check(compare('<=', length, constant(MOST_ELEMENTS)), AbortReason.OutOfMemory),
      assign(header, { kind: 'allocate', bytes }),
      writeHeader(header, length, elements, extra, ...freeCounts(scope, type)),
      { zeros: clear(elements, width), holes: clear(marks, 1), overwritten: NOTHING }[contents],
      header,
    );
  });
}

/** A new array of these elements, evaluated in order. */
export function arrayOf(scope: Scope, type: ValueType, elements: Node[]): Node {
  const width = widthOf(type);
  const store = (header: Node, position: number): Node =>
    assign(cell(elementsOf(header), position, width), elements[position]);
  if (!scope.runsOnce) {
    const array = newArray(scope, type, constant(elements.length), 'overwritten');
    return using([array], (header) =>
      sequence(
        elements.map((_, position) => store(header, position)),
        header,
      ),
    );
  }
  const known = elements.map((element) => (isStatic(element) ? element : ZERO));
  const words =
    width === 1
      ? pack(
          known.map((each) => (each.kind === 'constant' ? each.value : 0)),
          1,
        )
      : known;
  const header = staticHeader(scope, type, elements.length, writableData(words));
  return sequence(
    elements.flatMap((element, position) => (isStatic(element) ? [] : store(header, position))),
    header,
  );
}

/** A typed array whose elements are the memory at `address`. */
export function newView(type: ValueType, addressNode: Node, lengthNode: Node): Node {
  return using([addressNode, lengthNode], (address, length) => {
    const header = newLocal();
    return sequence(
      checkLength(length),
      assign(header, { kind: 'allocate', bytes: constant(HEADER_BYTES) }),
      writeHeader(header, length, address, extraFor(type, length)),
      header,
    );
  });
}
