/*
 * JavaScript has no goto, so a graph of jumps is laid out as nested loops. Within a sequence every jump then
 * goes forwards, which is a `break`, or to the head of a loop around it, which is a `continue`.
 */

/** One vertex, or a loop with that vertex as its head. */
export interface Item<T> {
  readonly head: T;
  readonly members: ReadonlySet<T>;
  /** Of a loop. It starts with the head. */
  readonly body?: readonly Item<T>[];
}

type Successors<T> = (vertex: T) => readonly T[];

/** Lays out all that can be reached from `starts`, by jumps to vertices for which `isOpen` holds. */
export function layOut<T>(
  starts: readonly T[],
  successors: Successors<T>,
  isOpen?: (vertex: T) => boolean,
): Item<T>[] {
  const onwards = (vertex: T): readonly T[] =>
    isOpen ? successors(vertex).filter(isOpen) : successors(vertex);
  return components(starts, onwards).map((component) => {
    const [head] = component;
    const members = new Set(component);
    if (component.length === 1 && !onwards(head).includes(head)) return { head, members };
    // Without the jumps back to its head, a loop falls apart into a sequence of smaller items.
    return { head, members, body: layOut([head], successors, (to) => to !== head && members.has(to)) };
  });
}

/**
 * The strongly connected components, by Tarjan's algorithm: each before those that it leads to, and in each
 * the vertex that was reached first at the front.
 */
function components<T>(starts: readonly T[], successors: Successors<T>): T[][] {
  const found: T[][] = [];
  const open: T[] = [];
  /** For each vertex, its place in `open`, or Infinity once its component is known. */
  const places = new Map<T, number>();

  function visit(vertex: T): number {
    const known = places.get(vertex);
    if (known !== undefined) return known;
    const place = open.push(vertex) - 1;
    places.set(vertex, place);
    const earliest = Math.min(place, ...successors(vertex).map(visit));
    if (earliest < place) return earliest;
    found.push(open.splice(place));
    for (const member of found[found.length - 1]) places.set(member, Infinity);
    return Infinity;
  }

  starts.forEach(visit);
  return found.reverse();
}
