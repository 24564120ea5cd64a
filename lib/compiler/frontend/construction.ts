/*
 * Under Node, a field that is read before it is set gives `undefined`. tsc misses that when the read is in a
 * method, or behind a `!`. This follows `this` through a constructor to show that it cannot happen.
 */
import ts from 'typescript';
import { constructorOf, fieldsOf, isOperation, methodsNamed, nameOf } from './syntax';

/** The field that `node` sets, if it is `this.field = value`. */
function assignedField(node: ts.Node): string | undefined {
  if (!isOperation(node, ts.SyntaxKind.EqualsToken) || !ts.isPropertyAccessExpression(node.left))
    return undefined;
  return node.left.expression.kind === ts.SyntaxKind.ThisKeyword ? node.left.name.text : undefined;
}

class Construction {
  /** The fields that may not have been set so far. */
  unset: Set<string>;
  inDoubt = false;
  /** A method needs no second look for as long as `unset` only shrinks. */
  private readonly methodsSeen = new Set<ts.Node>();

  constructor(private readonly declaration: ts.ClassDeclaration) {
    this.unset = new Set(fieldsOf(declaration).map(nameOf));
  }

  /** Follows code that is sure to run, where setting a field counts. */
  run(node: ts.Node): void {
    if (ts.isBlock(node)) return node.statements.forEach((statement) => this.run(statement));
    if (ts.isExpressionStatement(node)) return this.run(node.expression);
    if (ts.isIfStatement(node)) return this.runEitherArm(node);
    const field = assignedField(node);
    if (field === undefined) return this.inspect(node);
    const { left, right } = node as ts.BinaryExpression;
    this.run(right);
    this.inspect(left);
    this.unset.delete(field);
  }

  /** Follows code that may or may not run. */
  inspect(node: ts.Node): void {
    if (this.unset.size === 0 || this.inDoubt) return;
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.inspectUseOfThis(node.parent);
    const leavesConstructor =
      ts.isReturnStatement(node) &&
      ts.findAncestor(node, ts.isFunctionLike)?.kind === ts.SyntaxKind.Constructor;
    if (leavesConstructor) this.inDoubt = true;
    ts.forEachChild(node, (child) => this.inspect(child));
  }

  private runEitherArm({ expression, thenStatement, elseStatement }: ts.IfStatement): void {
    this.inspect(expression);
    const before = new Set(this.unset);
    this.run(thenStatement);
    const afterThen = this.unset;
    this.unset = before;
    this.methodsSeen.clear();
    if (elseStatement) this.run(elseStatement);
    afterThen.forEach((field) => this.unset.add(field));
    this.methodsSeen.clear();
  }

  private inspectUseOfThis(use: ts.Node): void {
    // Once `this` is passed on, anything may be read.
    const name = ts.isPropertyAccessExpression(use) ? use.name.text : undefined;
    const isWrite = isOperation(use.parent, ts.SyntaxKind.EqualsToken) && use.parent.left === use;
    if (name === undefined || (this.unset.has(name) && !isWrite)) {
      this.inDoubt = true;
      return;
    }
    for (const method of methodsNamed(this.declaration, name)) {
      if (this.methodsSeen.has(method)) continue;
      this.methodsSeen.add(method);
      this.inspect(method);
    }
  }
}

/** Whether each field of a new object is sure to be set before anything can read it. */
export function setsFieldsFirst(declaration: ts.ClassDeclaration): boolean {
  const construction = new Construction(declaration);
  const constructor = constructorOf(declaration);
  const fields = fieldsOf(declaration);
  for (const field of fields.filter(ts.isPropertyDeclaration)) {
    if (field.initializer === undefined) continue;
    construction.run(field.initializer);
    construction.unset.delete(nameOf(field));
  }
  constructor?.parameters.forEach(({ initializer }) => initializer && construction.inspect(initializer));
  fields.filter(ts.isParameter).forEach((field) => construction.unset.delete(nameOf(field)));
  if (constructor?.body) construction.run(constructor.body);
  return !construction.inDoubt && construction.unset.size === 0;
}
