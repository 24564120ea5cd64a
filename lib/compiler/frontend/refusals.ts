/* Gathers a program's refusals, so that one run shows them all, and leaves out those that follow from others. */
import ts from 'typescript';
import { CompileError } from '../compile-error';
import { Refusal } from '../refuse';
import { originOf } from './names';

const MOST_SHOWN = 20;

const standsAlone = (node: ts.Node): boolean => ts.isStatement(node) || ts.isClassElement(node);

export class Refusals {
  private readonly found = new Map<string, Refusal>();
  /** What tsc or the subset has refused, and what holds it up to its statement. Lowering can make no sense of it. */
  private readonly flawed = new Set<ts.Node | undefined>();

  constructor(private readonly checker: ts.TypeChecker) {}

  add(refusal: Refusal): void {
    const place = `${refusal.file.fileName}:${refusal.position}`;
    if (this.found.get(place)?.mayFollow ?? true) this.found.set(place, refusal);
  }

  addFlaw(file: ts.SourceFile, position: number, message: string): void {
    this.add(new Refusal(file, position, message));
    const holds = (node: ts.Node): ts.Node | undefined =>
      node.pos <= position && position < node.end ? (node.forEachChild(holds) ?? node) : undefined;
    ts.findAncestor(holds(file), (node) => this.flawed.add(node) && standsAlone(node));
  }

  /** Lowers `node`. If that is refused, `recover` gives something to go on with, or throws for its caller to. */
  attempt<T>(node: ts.Node, lower: () => T, recover: () => T): T {
    try {
      return lower();
    } catch (error) {
      // After a flaw, lowering may meet what it relies on tsc to rule out.
      if (!(error instanceof Refusal) && (this.flawed.size === 0 || error instanceof RangeError)) throw error;
      if (error instanceof Refusal && !this.involvesFlaw(node)) this.add(error);
      return recover();
    }
  }

  private involvesFlaw(node: ts.Node): boolean {
    const { checker, flawed } = this;
    if (flawed.size === 0 || flawed.has(node)) return flawed.size > 0;
    if (node.kind === ts.SyntaxKind.SuperKeyword || ts.isYieldExpression(node)) return true;
    if (ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword) {
      const type = checker.getTypeAtLocation(node);
      const symbol = type.flags & ts.TypeFlags.Any ? checker.getSymbolAtLocation(node) : type.getSymbol();
      return symbol !== undefined && flawed.has(originOf(symbol, checker).valueDeclaration);
    }
    return node.forEachChild((child) => !standsAlone(child) && this.involvesFlaw(child)) ?? false;
  }

  throwIfAny(): void {
    const all = [...this.found.values()];
    const shown = all.every((each) => each.mayFollow) ? all : all.filter((each) => !each.mayFollow);
    if (shown.length === 0) return;
    const name = ({ file }: Refusal): string => file.fileName;
    shown.sort((a, b) => name(a).localeCompare(name(b), 'en') || a.position - b.position);
    const rest = shown.length > MOST_SHOWN ? [`and ${shown.length - MOST_SHOWN} more`] : [];
    throw new CompileError([...shown.slice(0, MOST_SHOWN).map(({ message }) => message), ...rest]);
  }
}
