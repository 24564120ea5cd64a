/*
 * Turns a flow graph into one function. The nodes where paths meet are the roots of trees of straight code.
 * The trees are laid out in sequences and loops, and a jump from one to another is a `break` or a `continue`:
 *
 *   to3: { to2: { tree 1 } again2: for (;;) { tree 2 } } tree 3
 *
 * A jump into the middle of a loop, or into the region, sets `seek` to its tree's number. A search at the
 * start of each sequence on the way then passes it on. Trees are numbered from 1 in the order of the layout.
 */
import { Slot } from '../slots';
import type { FlowGraph, Node } from './flow-graph';
import { type Item, layOut } from './loops';
import type { Region } from './step';
import { RegionEmitter, type Route } from './region-emitter';
import type { Evaluate } from './runtime';
import { writeSearch } from './search';

type Sequence = readonly Item<Node>[];

/** Gives the region, and the number of each of the graph's entries. */
export function translateRegion(graph: FlowGraph, evaluate: Evaluate): [Region, ReadonlyMap<Node, number>] {
  const out = new RegionEmitter(graph.root.origin.view.isUser);
  const writer = new BodyWriter(graph.entries, out);
  const body = writer.write();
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
  const { exits, overdraft } = out;
  const run = evaluate<Region['run']>(source);
  const region = { run, exits, overdraft, size: nodes.size, isStale: false, handovers: 0, countingSince: 0 };
  const origins = new Set([...nodes.values()].map(({ step }) => step.origin));
  for (const { frames } of origins) for (const { regions } of frames.values()) regions.push(region);
  return [region, writer.numbers];
}

class BodyWriter {
  /** By the root of each tree. */
  readonly numbers = new Map<Node, number>();

  constructor(
    private readonly roots: ReadonlySet<Node>,
    private readonly out: RegionEmitter,
  ) {}

  write(): string {
    const jumps = new Map([...this.roots].map((root) => [root, this.rootsAfter(root)]));
    const items = layOut([...this.roots], (root) => jumps.get(root) ?? []);
    this.number(items);
    return this.sequence(items, items, () => undefined);
  }

  private rootsAfter(node: Node): Node[] {
    return [...node.successors.values()].flatMap((to) => (this.roots.has(to) ? to : this.rootsAfter(to)));
  }

  private number(items: Sequence): void {
    for (const { head, body } of items) {
      if (body) this.number(body);
      else this.numbers.set(head, this.numbers.size + 1);
    }
  }

  /** `sought` is the items but a loop's head. `outwards` leads to that, and to the trees of other sequences. */
  private sequence(items: Sequence, sought: Sequence, outwards: Route): string {
    const route: Route = (to) => {
      const item = sought.find(({ members }) => members.has(to));
      if (!item) return outwards(to);
      return `${item.head === to ? '' : `seek = ${this.numbers.get(to)};`} break to${this.numbers.get(item.head)};`;
    };
    return items.reduce(
      (before, item) => `to${this.numbers.get(item.head)}: { ${before} }\n${this.item(item, route)}`,
      this.search(sought),
    );
  }

  private search(items: Sequence): string {
    if (items.length === 0) return '';
    const lines: string[] = [];
    const line = (text: string): void => void lines.push(text);
    const heads = items.map(({ head }) => this.numbers.get(head) as number);
    writeSearch(line, 'seek', heads, (head) => line(`if (seek === ${head}) seek = 0; break to${head};`));
    return `if (seek !== 0) { ${lines.join(' ')} }`;
  }

  private item({ head, body }: Item<Node>, route: Route): string {
    if (!body) return this.out.tree(head, route);
    const label = `again${this.numbers.get(head)}`;
    const outwards: Route = (to) => (to === head ? `continue ${label};` : route(to));
    const check = `if (budget < 0) if (seek === 0) ${this.out.stopAt(head)}`;
    return `${label}: for (;;) { ${check}\n${this.sequence(body, body.slice(1), outwards)} }`;
  }
}
