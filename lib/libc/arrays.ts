/*
 * How arrays grow and shrink: the compiler turns `push` and its like into calls of these. The elements lie in one
 * run, with free words on either side, so that indexing costs no more than in an array of fixed length.
 */
import { allocate, objectAt } from './intrinsics';

const WORD = 4;

class Header {
  length = 0;
  /** The address of the first element. */
  elements = 0;
  marks = 0;
  freeBefore = 0;
  freeAfter = 0;
}

class Word {
  value = 0;
}

function wordAt(address: number, index: number): Word {
  return objectAt(Word, address + index * WORD);
}

function moveElements(array: Header, to: number): void {
  const { elements: from, length } = array;
  if (to < from) for (let i = 0; i < length; i++) wordAt(to, i).value = wordAt(from, i).value;
  else for (let i = length - 1; i >= 0; i--) wordAt(to, i).value = wordAt(from, i).value;
  array.elements = to;
}

/**
 * Frees words at one end. Memory is never given back, so it takes more only if the array is nearly full: a queue of
 * steady length just slides back now and then.
 */
function makeRoom(array: Header, atFront: boolean): void {
  const { length } = array;
  let start = array.elements - array.freeBefore * WORD;
  let free = array.freeBefore + array.freeAfter;
  if (free <= length >> 5) {
    if (start + (length + free) * WORD === allocate(0)) {
      // It is the last thing on the heap, so it can grow where it is.
      const more = (length >> 4) + 4;
      allocate(more * WORD);
      free += more;
    } else {
      free = length + 4;
      start = allocate((length + free) * WORD);
    }
  }
  array.freeBefore = atFront ? free - (free >> 2) : free >> 2;
  array.freeAfter = free - array.freeBefore;
  moveElements(array, start + array.freeBefore * WORD);
}

export function push(array: Header, element: number): void {
  if (array.freeAfter === 0) makeRoom(array, false);
  array.freeAfter--;
  wordAt(array.elements, array.length++).value = element;
}

export function unshift(array: Header, element: number): void {
  if (array.freeBefore === 0) makeRoom(array, true);
  array.freeBefore--;
  array.length++;
  array.elements -= WORD;
  wordAt(array.elements, 0).value = element;
}

/** The caller has made sure that there is an element, as for `shift`. */
export function pop(array: Header): number {
  array.freeAfter++;
  return wordAt(array.elements, --array.length).value;
}

export function shift(array: Header): number {
  array.freeBefore++;
  array.length--;
  array.elements += WORD;
  return wordAt(array.elements, -1).value;
}

export function truncate(array: Header, length: number): void {
  array.freeAfter += array.length - length;
  array.length = length;
}
