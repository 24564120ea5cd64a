/* Tells the back end where each piece of code comes from, and what the variables are. */
import ts from 'typescript';
import { childrenOf, type Node, type Routine } from '../ir/nodes';
import type { Position, Program, RoutineSource, Span } from '../ir/source';
import type { Scope } from './scope';
import type { Unit } from './unit';

/** One of these may stand in many places, so it has no position of its own. */
const SHARED: Node['kind'][] = ['constant', 'address', 'local', 'label', 'load', 'sequence'];

function positionAt(file: ts.SourceFile, offset: number): Position {
  return { file: file.fileName, line: file.getLineAndCharacterOfPosition(offset).line + 1, offset };
}

const startOf = (node: ts.Node): Position => positionAt(node.getSourceFile(), node.getStart());
const spanOf = (node: ts.Node): Span => ({
  start: startOf(node),
  end: positionAt(node.getSourceFile(), Math.max(node.getEnd() - 1, 0)),
});

/** Gives the position of `source` to the parts of `code` that no smaller construct has claimed. */
export function located(code: Node, source: ts.Node): Node {
  const at = startOf(source);
  const claim = (node: Node): void => {
    if (node.at) return;
    if (!SHARED.includes(node.kind)) node.at = at;
    childrenOf(node).forEach(claim);
  };
  claim(code);
  return code;
}

export function sourceOf(scope: Scope, declaration: ts.Node): RoutineSource {
  return {
    ...spanOf(declaration),
    homes: () =>
      [...scope.locals.values(), ...scope.closedLocals.values()]
        .map(({ home }) => home)
        .concat(scope.self?.node ?? []),
    describe: () => ({ variables: [] }),
  };
}

export function describeProgram(_unit: Unit, entry: Routine): Program {
  return { entry, variables: [] };
}
