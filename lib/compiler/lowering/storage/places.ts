/* A place is what can stand left of `=`: a variable, a field, an element or an accessor. */
import { AbortReason } from '../../../abi/aborts';
import { assign, check, choice, ONE, sequence, using } from '../../ir/build';
import { contains, type Load, type Local, type Node } from '../../ir/nodes';
import type { ValueType } from '../types/value-type';

/** A place whose object and index are already evaluated. */
export interface Slot {
  /** The checks that reading and writing both need. */
  readonly guard: Node;
  readonly read: Node;
  /** Gives `value`. */
  write(value: Node): Node;
}

export interface Place {
  readonly type: ValueType;
  /** The object and the index, as far as it has them. */
  readonly parts: Node[];
  slot(...held: Node[]): Slot;
  /** A shorter way to read it than through its slot. */
  readonly read?: Node;
}

export function slotOf(guard: Node, target: Local | Load, read: Node = target): Slot {
  return { guard, read, write: (value) => assign(target, value) };
}

/** A slot that must be written before it is read, which `mark` records if `hasMark` holds. */
export function marked({ guard, read, write }: Slot, mark: Local | Load, hasMark: Node = ONE): Slot {
  return {
    guard,
    read: sequence(choice(hasMark, check(mark, AbortReason.Uninitialised)), read),
    write: (value) => using([value], (held) => sequence(choice(hasMark, assign(mark, ONE)), write(held))),
  };
}

export function readPlace(place: Place): Node {
  return place.read ?? updatePlace(place, (slot) => slot.read);
}

/** Gives `update` the checked slot. `later` is the part of its code that came from the program. */
export function updatePlace(place: Place, update: (slot: Slot) => Node, later?: Node): Node {
  const open = (...held: Node[]): Node => {
    const slot = place.slot(...held);
    return sequence(slot.guard, update(slot));
  };
  return using(place.parts, open, later);
}

export function writePlace(place: Place, value: Node): Node {
  // Node finds fault with the place only once it has the value. That shows if the value makes a call.
  if (place.parts.length === 0 || !contains(value, (node) => node.kind === 'call')) {
    return updatePlace(place, (slot) => slot.write(value), value);
  }
  return using([...place.parts, value], (...held) => {
    const slot = place.slot(...held);
    return sequence(slot.guard, slot.write(held[held.length - 1]));
  });
}
