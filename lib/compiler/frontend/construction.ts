/*
 * Under Node, a field that is read before it is set gives `undefined`. tsc misses that when the read is in a
 * method, or behind a `!`. This follows `this` through a constructor and refuses whatever might come too early.
 */
import ts from 'typescript';
import { refuse } from '../refuse';
import { constructorOf, fieldsOf, isOperation, methodsNamed, nameOf } from './syntax';

const ADVICE = 'give the field an initial value where it is declared';

/** The field that `node` sets, if it is `this.field = value`. */
function assignedField(node: ts.Node): string | undefined {
  if (!isOperation(node, ts.SyntaxKind.EqualsToken) || !ts.isPropertyAccessExpression(node.left))
    return undefined;
  return node.left.expression.kind === ts.SyntaxKind.ThisKeyword ? node.left.name.text : undefined;
}

class Construction {
  /** The fields that may not have been set so far. */
  unset: Set<string>;
  private readonly entered = new Set<ts.Node>();

  constructor(private readonly declaration: ts.ClassDeclaration) {
    this.unset = new Set(fieldsOf(declaration).map(nameOf));
  }

  /** Follows code that is sure to run, where setting a field counts. */
  run(node: ts.Node): void {
    if (ts.isBlock(node)) return node.statements.forEach((statement) => this.run(statement));
    if (ts.isExpressionStatement(node)) return this.run(node.expression);
    if (ts.isIfStatement(node)) return this.runEitherArm(node);
    if (ts.isReturnStatement(node)) return this.finish();
    const field = assignedField(node);
    if (field === undefined) return this.inspect(node);
    const { left, right } = node as ts.BinaryExpression;
    this.run(right);
    this.inspect(left);
    this.unset.delete(field);
  }

  finish(): void {
    const field = fieldsOf(this.declaration).find((each) => this.unset.has(nameOf(each)));
    if (field) refuse(field, `the constructor may leave '${nameOf(field)}' unset; ${ADVICE}`);
  }

  private runEitherArm({ expression, thenStatement, elseStatement }: ts.IfStatement): void {
    this.inspect(expression);
    const before = new Set(this.unset);
    this.run(thenStatement);
    const afterThen = this.unset;
    this.unset = before;
    if (elseStatement) this.run(elseStatement);
    afterThen.forEach((field) => this.unset.add(field));
  }

  /** Follows code that may or may not run. */
  inspect(node: ts.Node): void {
    if (this.unset.size === 0) return;
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.inspectThis(node);
    if (ts.isReturnStatement(node) && this.entered.size === 0) this.finish();
    ts.forEachChild(node, (child) => this.inspect(child));
  }

  private inspectThis(self: ts.Node): void {
    const access = self.parent;
    if (!ts.isPropertyAccessExpression(access)) {
      return refuse(self, `'this' is passed on before '${[...this.unset][0]}' is set; ${ADVICE}`);
    }
    const name = access.name.text;
    const isWrite = isOperation(access.parent, ts.SyntaxKind.EqualsToken) && access.parent.left === access;
    if (this.unset.has(name) && !isWrite) refuse(access, `'${name}' may be read before it is set; ${ADVICE}`);
    for (const method of methodsNamed(this.declaration, name)) {
      if (this.entered.has(method)) continue;
      this.entered.add(method);
      this.inspect(method);
      this.entered.delete(method);
    }
  }
}

export function checkConstruction(declaration: ts.ClassDeclaration): void {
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
  construction.finish();
}
