import ts from 'typescript';
import {
  assign,
  choice,
  countUp,
  jump,
  newLabel,
  newLocal,
  NOTHING,
  ONE,
  repeat,
  sequence,
  using,
} from '../ir/build';
import type { Node } from '../ir/nodes';
import { quote, refuse } from '../refuse';
import { bind, declareAll } from './declarations';
import { indexable, placeOf } from './expressions/access';
import { effect } from './expressions/dispatch';
import { condition } from './expressions/logic';
import { compareValues } from './expressions/operators';
import { throwStatement } from './expressions/printing';
import type { JumpTarget, Scope } from './scope';
import { writePlace } from './storage/places';
import { elementSlot, elementTypeOf, lengthOf, present } from './storage/sequences';
import { convert, noResult } from './types/conversions';
import type { ValueType } from './types/value-type';

export function lowerStatement(scope: Scope, node: ts.Statement): Node {
  if (ts.isExpressionStatement(node)) return effect(scope, node.expression);
  if (ts.isVariableStatement(node)) return declareAll(scope, node.declarationList);
  if (ts.isBlock(node)) return lowerAll(scope, node.statements);
  if (ts.isReturnStatement(node)) return returnValue(scope, node.expression);
  if (ts.isThrowStatement(node)) return throwStatement(scope, node);
  if (ts.isBreakOrContinueStatement(node)) return breakOrContinue(scope, node);
  if (ts.isIfStatement(node)) {
    const [test, whenTrue] = [condition(scope, node.expression), scope.statement(node.thenStatement)];
    return choice(test, whenTrue, node.elseStatement && scope.statement(node.elseStatement));
  }
  if (ts.isLabeledStatement(node)) return breakable(scope, node, () => scope.statement(node.statement));
  if (ts.isSwitchStatement(node)) return breakable(scope, node, () => switchStatement(scope, node));
  if (ts.isIterationStatement(node, false))
    return breakable(scope, node, (target) => loop(scope, node, target));
  if (ts.isEmptyStatement(node) || ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node))
    return NOTHING;
  return refuse(node, `${quote(node)} is not supported here; see docs/writing-programs.md for what is`);
}

function lowerAll(scope: Scope, statements: readonly ts.Statement[]): Node {
  return sequence(statements.map((statement) => scope.statement(statement)));
}

export function returnValue(scope: Scope, expression?: ts.Expression): Node {
  const { result, leaveCallback } = scope;
  if (leaveCallback) return leaveCallback(expression);
  const isUnused = result.kind === 'void' || result.kind === 'never';
  const value = expression && (isUnused ? effect(scope, expression) : scope.valueAs(expression, result));
  return { kind: 'return', value: value ?? noResult(result) };
}

function breakable(scope: Scope, statement: ts.Statement, lower: (target: JumpTarget) => Node): Node {
  const target = { statement, breakLabel: newLabel(), continueLabel: newLabel() };
  scope.jumpTargets.push(target);
  const body = lower(target);
  scope.jumpTargets.pop();
  return sequence(body, target.breakLabel);
}

function breakOrContinue(scope: Scope, node: ts.BreakOrContinueStatement): Node {
  const { jumpTargets } = scope;
  const isLoop = ({ statement }: JumpTarget): boolean => ts.isIterationStatement(statement, false);
  const labelled = jumpTargets.findLastIndex(
    ({ statement }) => ts.isLabeledStatement(statement) && statement.label.text === node.label?.text,
  );
  if (ts.isContinueStatement(node)) {
    const target = node.label ? jumpTargets.slice(labelled).find(isLoop) : jumpTargets.findLast(isLoop);
    return jump((target as JumpTarget).continueLabel);
  }
  const nearest = jumpTargets.findLastIndex(({ statement }) => !ts.isLabeledStatement(statement));
  return jump(jumpTargets[node.label ? labelled : nearest].breakLabel);
}

function loop(scope: Scope, node: ts.IterationStatement, { continueLabel }: JumpTarget): Node {
  const body = (): Node => sequence(scope.statement(node.statement), continueLabel);
  if (ts.isForOfStatement(node)) return forOf(scope, node, body);
  if (!ts.isForStatement(node)) {
    const test = condition(scope, (node as ts.WhileStatement | ts.DoStatement).expression);
    return repeat(test, body(), { testFirst: ts.isWhileStatement(node) });
  }
  const { initializer, incrementor } = node;
  let start = NOTHING;
  if (initializer) {
    start = ts.isVariableDeclarationList(initializer)
      ? declareAll(scope, initializer)
      : effect(scope, initializer);
  }
  const test = node.condition ? condition(scope, node.condition) : ONE;
  return sequence(start, repeat(test, sequence(body(), incrementor ? effect(scope, incrementor) : NOTHING)));
}

function forOf(scope: Scope, { expression, initializer }: ts.ForOfStatement, body: () => Node): Node {
  const source = indexable(scope.value(expression), expression);
  // A copy, because the body may give the array's variable another array.
  const array = { node: newLocal(), type: source.type };
  const round = (index: Node): Node => {
    const element = {
      node: elementSlot(scope, array, index).read,
      type: elementTypeOf(array.type) as ValueType,
    };
    if (ts.isVariableDeclarationList(initializer)) {
      return sequence(bind(scope, initializer.declarations[0], element), body());
    }
    const place = placeOf(scope, initializer);
    return sequence(
      using([convert(element, place.type, initializer)], (held) => writePlace(place, held)),
      body(),
    );
  };
  return sequence(assign(array.node, present(source)), countUp(lengthOf(array.node), round));
}

/** The cases are compared in order, and their bodies follow one another, so that each falls through. */
function switchStatement(scope: Scope, node: ts.SwitchStatement): Node {
  const { clauses } = node.caseBlock;
  const subject = scope.maybe(node.expression);
  const held = { node: newLocal(), type: subject.type };
  const [labels, end] = [clauses.map(newLabel), newLabel()];
  const tests = clauses.map((clause, position) => {
    if (ts.isDefaultClause(clause)) return NOTHING;
    const matches = compareValues('==', held, scope.maybe(clause.expression), clause.expression);
    return choice(matches, jump(labels[position]));
  });
  const bodies = clauses.map((clause, position) => {
    const outside = new Set(scope.locals.keys());
    const body = lowerAll(scope, clause.statements);
    // Another case can be entered without this one's declarations having run.
    for (const [declaration, variable] of scope.locals) {
      if (outside.has(declaration)) continue;
      scope.locals.delete(declaration);
      scope.closedLocals.set(declaration, variable);
    }
    return sequence(labels[position], body);
  });
  const otherwise = labels[clauses.findIndex(ts.isDefaultClause)] ?? end;
  return sequence(assign(held.node, subject.node), tests, jump(otherwise), bodies, end);
}
