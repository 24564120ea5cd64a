import ts from 'typescript';
import { isInLibc } from './host';
import { originOf, symbolReadBy } from './names';

interface Import {
  readonly statement: ts.ImportDeclaration | ts.ExportDeclaration;
  readonly specifier: ts.StringLiteral;
}

/** A file's imports and re-exports. */
export function importsOf(file: ts.SourceFile): Import[] {
  return file.statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    const specifier = statement.moduleSpecifier;
    return specifier && ts.isStringLiteral(specifier) ? [{ statement, specifier }] : [];
  });
}

/** The user's modules as Node runs them: each once, and after its imports unless they form a circle. */
export function inRunningOrder(
  entry: ts.SourceFile,
  checker: ts.TypeChecker,
  importedFile: (specifier: ts.StringLiteral) => ts.SourceFile,
): ts.SourceFile[] {
  const started = new Set<ts.SourceFile>();
  const order: ts.SourceFile[] = [];
  const start = (file: ts.SourceFile): void => {
    if (started.has(file) || isInLibc(file)) return;
    started.add(file);
    const used = importsUsedAsValues(file, checker);
    for (const { statement, specifier } of importsOf(file)) {
      const runs = ts.isImportDeclaration(statement)
        ? statement.importClause === undefined || used.has(statement)
        : exportsValues(statement, checker);
      if (runs) start(importedFile(specifier));
    }
    order.push(file);
  };
  start(entry);
  return order;
}

function isValue(symbol: ts.Symbol | undefined, checker: ts.TypeChecker): symbol is ts.Symbol {
  return symbol !== undefined && (originOf(symbol, checker).flags & ts.SymbolFlags.Value) !== 0;
}

function exportsValues(statement: ts.ExportDeclaration, checker: ts.TypeChecker): boolean {
  const clause = statement.exportClause;
  if (statement.isTypeOnly) return false;
  if (clause === undefined || !ts.isNamedExports(clause)) return true;
  return clause.elements.some(
    (element) => !element.isTypeOnly && isValue(checker.getSymbolAtLocation(element.name), checker),
  );
}

/** tsc erases every other import, so that its module never runs. */
function importsUsedAsValues(file: ts.SourceFile, checker: ts.TypeChecker): Set<ts.Node | undefined> {
  const used = new Set<ts.Node | undefined>();
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isTypeNode(node) || ts.isTypeOnlyExportDeclaration(node)) return;
    // The name after a dot is never an import, and looking it up would check its whole expression again.
    if (ts.isPropertyAccessExpression(node)) return visit(node.expression);
    const symbol = ts.isIdentifier(node) ? symbolReadBy(node, checker) : undefined;
    if (isValue(symbol, checker)) used.add(ts.findAncestor(symbol.declarations?.[0], ts.isImportDeclaration));
    ts.forEachChild(node, visit);
  };
  visit(file);
  return used;
}
