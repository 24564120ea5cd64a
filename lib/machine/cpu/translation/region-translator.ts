/*
 * Turns a flow graph into one function. The nodes where paths meet are the roots of trees of straight code.
 * The trees are laid out in sequences and loops, and a jump from one to another is a `break` or a `continue`:
 *
 *   to3: { to2: { tree 1 } again2: for (;;) { tree 2 } } tree 3
 *
 * A jump into the middle of a loop, or into the region, sets `seek` to its tree's number. A search at the
 * start of each sequence on the way then passes it on.
 */
import { Slot } from '../slots';
import type { FlowGraph, Node } from './flow-graph';
import { type Item, layOut } from './loops';
import { Origin } from './origin';
import type { Region } from './region';
import { RegionEmitter, type Route } from './region-emitter';
import type { Evaluate } from './runtime';
import { writeSearch } from './search';

type Sequence = readonly Item<Node>[];

export function translateRegion(graph: FlowGraph, evaluate: Evaluate): Region {
  const out = new RegionEmitter();
  const body = new BodyWriter(graph.entries, out).write();
  const slots = [...out.slotsUsed];
  const loads = slots.map((slot) => `${out.slot(slot)} = state[${slot}];`);
  const stores = [...out.slotsChanged].map((slot) => `state[${slot}] = ${out.slot(slot)};`);
  const source = `function region(seek, budget) {
    var ${['exit', 'offset', ...out.variables, ...slots.map((slot) => out.slot(slot))].join(', ')};
    ${loads.join(' ')}
    region: { ${body} }
    ${stores.join(' ')}
    state[${Slot.budget}] = budget;
    return exit;
  }`;
  const { nodes } = graph;
  const origins = new Set([...nodes.values()].map(({ step }) => step.origin));
  const origin = new Origin(new Map([...origins].flatMap(({ frames }) => [...frames])));
  const { exits, overdraft } = out;
  return {
    run: evaluate(source),
    exits,
    overdraft,
    size: nodes.size,
    origin,
    handovers: 0,
    countingSince: 0,
  };
}

class BodyWriter {
  /** For each root, the roots that its tree jumps to. */
  private readonly jumps: Map<Node, Node[]>;

  /** `roots` has the root of each tree, and its number. */
  constructor(
    private readonly roots: ReadonlyMap<Node, number>,
    private readonly out: RegionEmitter,
  ) {
    this.jumps = new Map([...roots.keys()].map((root) => [root, this.rootsAfter(root)]));
  }

  write(): string {
    const entries = [...this.roots.keys()];
    const items = layOut(entries, (root) => this.jumps.get(root) ?? []);
    return this.sequence(items, entries, () => undefined);
  }

  private rootsAfter(node: Node): Node[] {
    return [...node.successors.values()].flatMap((to) => (this.roots.has(to) ? to : this.rootsAfter(to)));
  }

  /** `entrances` are the roots that may be sought on arrival. `outwards` leads to those of other sequences. */
  private sequence(items: Sequence, entrances: readonly Node[], outwards: Route): string {
    const labels = items.map(({ head }) => `to${this.roots.get(head)}`);
    const inwards = (to: Node, sought: boolean): string | undefined => {
      const index = items.findIndex(({ members }) => members.has(to));
      if (index < 0) return undefined;
      const isHead = items[index].head === to;
      const seek = isHead === sought ? `seek = ${isHead ? 0 : this.roots.get(to)}; ` : '';
      return `${seek}break ${labels[index]};`;
    };
    const route: Route = (to) => outwards(to) ?? inwards(to, false);
    const start = this.search(entrances, (to) => inwards(to, true) as string);
    return items.reduce((before, item, i) => `${labels[i]}: { ${before} }\n${this.item(item, route)}`, start);
  }

  private search(entrances: readonly Node[], routeTo: (to: Node) => string): string {
    if (entrances.length === 0) return '';
    const lines: string[] = [];
    const line = (text: string): void => void lines.push(text);
    const byNumber = new Map(entrances.map((to) => [this.roots.get(to) as number, to]));
    writeSearch(line, 'seek', [...byNumber.keys()], (number) => line(routeTo(byNumber.get(number) as Node)));
    return `if (seek !== 0) { ${lines.join(' ')} }`;
  }

  private item(item: Item<Node>, route: Route): string {
    return item.body ? this.loop(item, item.body, route) : this.out.tree(item.head, route);
  }

  private loop({ head, members }: Item<Node>, body: Sequence, route: Route): string {
    const label = `again${this.roots.get(head)}`;
    const entrances = [...members].filter((to) => to !== head);
    const outwards: Route = (to) =>
      to === head ? `continue ${label};` : members.has(to) ? undefined : route(to);
    const stop = this.out.stopAt(head);
    const check = `if (budget < 0) ${entrances.length > 0 ? 'if (seek === 0)' : ''} ${stop}`;
    return `${label}: for (;;) { ${check}\n${this.sequence(body, entrances, outwards)} }`;
  }
}
