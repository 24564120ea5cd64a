import ts from 'typescript';
import { isBuiltIn } from './host';
import { isStaticMember, withoutParentheses } from './syntax';

/** What a name stands for in the end, past all imports and re-exports. */
export function originOf(symbol: ts.Symbol, checker: ts.TypeChecker): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The symbol of the value that `name` reads. In `{ x }` and `export { x }` that is not the name's own. */
export function symbolReadBy(name: ts.Node, checker: ts.TypeChecker): ts.Symbol | undefined {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent)) return checker.getShorthandAssignmentValueSymbol(parent);
  if (ts.isExportSpecifier(parent)) return checker.getExportSpecifierLocalTargetSymbol(parent);
  return checker.getSymbolAtLocation(name);
}

/** What a name stands for, be it plain or qualified by a module, an enum or a class. */
export function declarationOf(name: ts.Expression, checker: ts.TypeChecker): ts.Declaration | undefined {
  const node = withoutParentheses(name);
  if (ts.isIdentifier(node)) return lookUp(node, checker);
  if (node.kind === ts.SyntaxKind.ThisKeyword) {
    const member = ts.findAncestor(node, ts.isClassElement);
    return member && isStaticMember(member) ? (member.parent as ts.ClassDeclaration) : undefined;
  }
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const owner = declarationOf(node.expression, checker);
  const qualifies =
    owner && (ts.isSourceFile(owner) || ts.isEnumDeclaration(owner) || ts.isClassDeclaration(owner));
  return qualifies ? lookUp(node.name, checker) : undefined;
}

function lookUp(name: ts.MemberName, checker: ts.TypeChecker): ts.Declaration | undefined {
  const found = symbolReadBy(name, checker);
  const symbol = found && originOf(found, checker);
  // Of a function's overloads, only one has a body.
  return symbol?.declarations?.find((each) => 'body' in each && each.body) ?? symbol?.valueDeclaration;
}

/** Whether `node` names a member of an array, a string or a number, and not one of the program's own. */
export function isLibraryMember(node: ts.PropertyAccessExpression, checker: ts.TypeChecker): boolean {
  return (checker.getSymbolAtLocation(node.name)?.declarations ?? []).every(isBuiltIn);
}
