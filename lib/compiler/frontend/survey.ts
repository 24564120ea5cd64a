/* Finds the arrays and objects that could give `undefined` under Node. Only these pay for a run-time check. */
import ts from 'typescript';
import { setsFieldsFirst } from './construction';
import { declarationOf } from './names';
import { withoutParentheses } from './syntax';

export interface Survey {
  /** Whether any array can have elements that were never stored. */
  readonly hasHoles: boolean;
  /** The classes whose objects can have a field that is not set yet. */
  readonly lateClasses: Set<ts.ClassDeclaration>;
}

/** Whether `node` is a `new Array(n)` that is not filled at once. */
export function makesHoles(node: ts.Node): boolean {
  if (!ts.isNewExpression(node) && !ts.isCallExpression(node)) return false;
  const callee = withoutParentheses(node.expression);
  if (!ts.isIdentifier(callee) || callee.text !== 'Array') return false;
  const { parent } = node;
  const isFill = ts.isPropertyAccessExpression(parent) && parent.name.text === 'fill';
  return !(isFill && ts.isCallExpression(parent.parent) && parent.parent.arguments.length === 1);
}

export function survey(modules: ts.SourceFile[], checker: ts.TypeChecker): Survey {
  let hasHoles = false;
  const constructed = new Set<ts.ClassDeclaration>();
  const visit = (node: ts.Node): void => {
    hasHoles ||= makesHoles(node);
    const declaration = ts.isNewExpression(node) && declarationOf(node.expression, checker);
    if (declaration && ts.isClassDeclaration(declaration)) constructed.add(declaration);
    ts.forEachChild(node, visit);
  };
  modules.forEach(visit);
  return { hasHoles, lateClasses: new Set([...constructed].filter((each) => !setsFieldsFirst(each))) };
}
