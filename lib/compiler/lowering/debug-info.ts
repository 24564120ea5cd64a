/* Tells the back end where each piece of code comes from, and what the variables are. */
import ts from 'typescript';
import { constructorOf } from '../frontend/syntax';
import {
  childrenOf,
  type Node,
  type Program,
  type Routine,
  type RoutineSource,
  type SourceVariable,
} from '../ir/nodes';
import type { Position, Span } from '../ir/source';
import { describeType } from './debug-types';
import type { Scope } from './scope';
import type { Unit, Variable } from './unit';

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

const isScope = (node: ts.Node): boolean =>
  ts.isBlock(node) || ts.isCaseBlock(node) || ts.isIterationStatement(node, false) || ts.isFunctionLike(node);

function describeVariable(unit: Unit, declaration: ts.Node, { home, type }: Variable): SourceVariable {
  const { name = declaration } = declaration as ts.NamedDeclaration;
  const declared = unit.checker.getTypeAtLocation(name);
  return { name: name.getText(), type: describeType(unit, type, declared), home, declared: startOf(name) };
}

/** `owner` is the function, the constructor or the module that the routine is made from. */
function describeLocal(unit: Unit, owner: ts.Node, declaration: ts.Node, variable: Variable): SourceVariable {
  const block = ts.findAncestor(declaration, isScope) ?? owner;
  const isOutermost = block === owner || (block.parent === owner && ts.isFunctionLike(owner));
  return {
    ...describeVariable(unit, declaration, variable),
    isParameter: ts.isParameter(declaration) && isOutermost,
    block: isOutermost ? undefined : spanOf(block),
  };
}

export function sourceOf(scope: Scope, declaration: ts.Node): RoutineSource {
  const { unit } = scope;
  const owner = (ts.isClassDeclaration(declaration) && constructorOf(declaration)) || declaration;
  const span = spanOf(owner);
  const locals = (): [ts.Node, Variable][] => [...scope.locals, ...scope.closedLocals];
  const describe = (): ReturnType<RoutineSource['describe']> => {
    const { self, result } = scope;
    const variables = locals().map((local) => describeLocal(unit, owner, ...local));
    if (self) {
      const type = describeType(unit, self.type);
      variables.unshift({ name: 'this', type, home: self.node, declared: span.start, isParameter: true });
    }
    if (!ts.isFunctionLike(owner) || ['void', 'never'].includes(result.kind)) return { variables };
    const declared = unit.checker.getSignatureFromDeclaration(owner)?.getReturnType();
    return { variables, result: describeType(unit, result, declared) };
  };
  return {
    ...span,
    describe,
    homes: () =>
      locals()
        .map(([, { home }]) => home)
        .concat(scope.self?.node ?? []),
  };
}

export function describeProgram(unit: Unit, entry: Routine): Program {
  return { entry, variables: [...unit.globals].map((global) => describeVariable(unit, ...global)) };
}
