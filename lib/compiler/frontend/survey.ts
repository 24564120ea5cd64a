/* Finds out which of the costlier layouts a program needs, so that no other program pays for them. */
import ts from 'typescript';
import { setsFieldsFirst } from './construction';
import { declarationOf, isLibraryMember } from './names';
import { isOperation, withoutParentheses } from './syntax';

export interface Survey {
  /** Whether any array can have elements that were never stored. */
  readonly hasHoles: boolean;
  /** Whether any array can change its length. */
  readonly resizes: boolean;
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

function mayResize(node: ts.Node): node is ts.PropertyAccessExpression {
  if (!ts.isPropertyAccessExpression(node)) return false;
  const isAssigned = isOperation(node.parent, ts.SyntaxKind.EqualsToken) && node.parent.left === node;
  return ['push', 'pop', 'shift', 'unshift', ...(isAssigned ? ['length'] : [])].includes(node.name.text);
}

export function survey(modules: ts.SourceFile[], checker: ts.TypeChecker): Survey {
  let [hasHoles, resizes] = [false, false];
  const constructed = new Set<ts.ClassDeclaration>();
  const visit = (node: ts.Node): void => {
    hasHoles ||= makesHoles(node);
    resizes ||= mayResize(node) && isLibraryMember(node, checker);
    const declaration = ts.isNewExpression(node) && declarationOf(node.expression, checker);
    if (declaration && ts.isClassDeclaration(declaration)) constructed.add(declaration);
    ts.forEachChild(node, visit);
  };
  modules.forEach(visit);
  const lateClasses = new Set([...constructed].filter((each) => !setsFieldsFirst(each)));
  return { hasHoles, resizes, lateClasses };
}
