/* Small questions about the syntax tree. */
import ts from 'typescript';

/** Something with a body to call. A class stands for its constructor, which it need not declare. */
export type Callable =
  | ts.FunctionDeclaration
  | ts.FunctionExpression
  | ts.ArrowFunction
  | ts.MethodDeclaration
  | ts.AccessorDeclaration
  | ts.ClassDeclaration;

export function withoutParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? withoutParentheses(node.expression) : node;
}

/** What takes the value of `node`, past any parentheses. */
export const userOf = ({ parent }: ts.Node): ts.Node =>
  ts.isParenthesizedExpression(parent) ? userOf(parent) : parent;

export function findAll<T extends ts.Node>(
  root: ts.Node,
  matches: (node: ts.Node) => node is T,
  found: T[] = [],
): T[] {
  if (matches(root)) found.push(root);
  root.forEachChild((child) => void findAll(child, matches, found));
  return found;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (
    ts.canHaveModifiers(node) && (ts.getModifiers(node) ?? []).some((modifier) => modifier.kind === kind)
  );
}

export const isStaticMember = (node: ts.Node): boolean => hasModifier(node, ts.SyntaxKind.StaticKeyword);

export function isOperation(node: ts.Node, operator: ts.BinaryOperator): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === operator;
}

export function nameOf(declaration: ts.NamedDeclaration): string {
  const { name } = declaration;
  return name === undefined ? 'default' : 'text' in name ? name.text : name.getText();
}

export function isConst(declaration: ts.Declaration): boolean {
  if (ts.isPropertyDeclaration(declaration)) return hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword);
  return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped) === ts.NodeFlags.Const;
}

/** Whether `declaration` is a module-level variable or a static field. */
export function isGlobal(declaration: ts.Node): boolean {
  if (ts.isBindingElement(declaration)) return isGlobal(declaration.parent.parent);
  if (ts.isPropertyDeclaration(declaration)) return isStaticMember(declaration);
  if (!ts.isVariableDeclaration(declaration)) return false;
  const statement = declaration.parent.parent;
  return ts.isVariableStatement(statement) && ts.isSourceFile(statement.parent);
}

/** The function that `declaration` names: `function f() {}`, or a module-level `const f = () => {}`. */
export function functionOf(declaration: ts.Node): Callable | undefined {
  if (ts.isFunctionDeclaration(declaration) || ts.isMethodDeclaration(declaration)) return declaration;
  if (!ts.isVariableDeclaration(declaration) || !isGlobal(declaration) || !isConst(declaration))
    return undefined;
  const value = declaration.initializer;
  return value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value)) ? value : undefined;
}

export function constructorOf(declaration: ts.ClassDeclaration): ts.ConstructorDeclaration | undefined {
  return declaration.members.filter(ts.isConstructorDeclaration).find((member) => member.body);
}

export function parametersOf(callable: Callable): readonly ts.ParameterDeclaration[] {
  return (ts.isClassDeclaration(callable) ? constructorOf(callable) : callable)?.parameters ?? [];
}

export type Field = ts.PropertyDeclaration | ts.ParameterDeclaration;

/** A class's fields in the order of their declarations, which is also their order in memory. */
export function fieldsOf(declaration: ts.ClassDeclaration): Field[] {
  return declaration.members.flatMap((member): Field[] => {
    if (ts.isPropertyDeclaration(member)) return isStaticMember(member) ? [] : [member];
    if (!ts.isConstructorDeclaration(member)) return [];
    return member.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, member));
  });
}

export type Method = ts.MethodDeclaration | ts.AccessorDeclaration;

export function methodsOf(declaration: ts.ClassDeclaration): Method[] {
  return declaration.members
    .filter((member) => ts.isMethodDeclaration(member) || ts.isAccessor(member))
    .filter((member) => member.body);
}

/** The method, or the getter and the setter, of that name. */
export function methodsNamed(declaration: ts.ClassDeclaration, name: string, isStatic = false): Method[] {
  return methodsOf(declaration).filter(
    (member) => nameOf(member) === name && isStaticMember(member) === isStatic,
  );
}
