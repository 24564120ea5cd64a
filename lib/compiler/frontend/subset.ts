/* Refuses the syntax that is outside the subset wherever it stands. What depends on types is refused in lowering. */
import ts from 'typescript';
import type { Refusals } from './refusals';
import { functionOf } from './syntax';

const Kind = ts.SyntaxKind;

const NO_ASYNC = 'async functions are not supported; call fork() to do two things at once';
const NO_SPREAD = "'...' is not supported; list each element, or pass an array";
const NO_TYPE_TEST = 'a value does not carry its type at run time; keep an enum field and test that';
const NO_REQUIRE = 'only import and export declarations are supported; write import { name } from ...';

const BY_KIND = new Map<ts.SyntaxKind, string>([
  [Kind.TryStatement, 'nothing can be caught, for throw kills the process; return an error value instead'],
  [Kind.AsyncKeyword, NO_ASYNC],
  [Kind.AwaitExpression, NO_ASYNC],
  [Kind.AwaitKeyword, NO_ASYNC],
  [Kind.SpreadElement, NO_SPREAD],
  [Kind.SpreadAssignment, NO_SPREAD],
  [Kind.DotDotDotToken, NO_SPREAD],
  [Kind.TypeOfExpression, NO_TYPE_TEST],
  [Kind.InstanceOfKeyword, NO_TYPE_TEST],
  [Kind.InKeyword, NO_TYPE_TEST],
  [Kind.ImportEqualsDeclaration, NO_REQUIRE],
  [Kind.ImportKeyword, NO_REQUIRE],
  [Kind.ForInStatement, 'for...in is not supported; use for...of, or count an index'],
  [Kind.DeleteExpression, 'delete is not supported; store null or another value instead'],
  [Kind.BigIntLiteral, 'bigint is not supported; use number, which has 32 bits'],
  [Kind.RegularExpressionLiteral, 'regular expressions are not supported; loop over charCodeAt'],
  [Kind.TaggedTemplateExpression, 'tagged templates are not supported; call the function with parentheses'],
  [Kind.ClassExpression, 'a class is not a value; declare it at module level, as in class Name {}'],
  [Kind.ModuleDeclaration, 'namespaces are not supported; use a file, and import * as name'],
  [Kind.ExportAssignment, 'only declarations can be exported; write export const name = ...'],
  [Kind.DeclareKeyword, "'declare' names something that the machine does not have; define it, or import it"],
  [Kind.AbstractKeyword, 'inheritance is not supported; write one class with an enum field'],
  [Kind.AccessorKeyword, "'accessor' is not supported; use a plain field"],
  [Kind.Decorator, 'decorators are not supported; call the function yourself'],
  [Kind.ClassStaticBlockDeclaration, 'static blocks are not supported; put the code after the class'],
  [Kind.ComputedPropertyName, 'computed names are not supported; write the name itself, or use an array'],
  [Kind.IndexSignature, 'index signatures are not supported; name each field, or use an array'],
]);

type Rule = (node: ts.Node) => string | false | undefined;

const isFunctionValue = (node: ts.Node): boolean => ts.isArrowFunction(node) || ts.isFunctionExpression(node);
/** The method that takes it is judged in lowering. */
const isMethodArgument = ({ parent }: ts.Node): boolean =>
  ts.isCallExpression(parent) && ts.isPropertyAccessExpression(parent.expression);
const isNestable = (node: ts.Node): boolean =>
  ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) || ts.isEnumDeclaration(node);

const RULES: Rule[] = [
  (node) => BY_KIND.get(node.kind),
  (node) =>
    ts.isVariableDeclarationList(node) &&
    ![ts.NodeFlags.Let, ts.NodeFlags.Const].includes(node.flags & ts.NodeFlags.BlockScoped) &&
    "'var' and 'using' are not supported; write let or const",
  (node) =>
    ts.isHeritageClause(node) &&
    node.token === Kind.ExtendsKeyword &&
    ts.isClassLike(node.parent) &&
    'inheritance is not supported; keep the other class in a field',
  (node) =>
    isFunctionValue(node) &&
    functionOf(node.parent) !== node &&
    !isMethodArgument(node) &&
    'a function is not a value; declare it at module level, and pass it what it needs',
  (node) =>
    isNestable(node) &&
    !ts.isSourceFile(node.parent) &&
    'functions, classes and enums cannot be nested; move this one to module level, and pass it what it needs',
  (node) =>
    ts.isTypeParameterDeclaration(node) &&
    (ts.isClassLike(node.parent) || 'body' in node.parent) &&
    'generic functions and classes are not supported; write one for each type',
  (node) =>
    'asteriskToken' in node && !!node.asteriskToken && 'generators are not supported; fill an array instead',
  (node) =>
    ts.isParameter(node) &&
    node.name.getText() === 'this' &&
    "a 'this' parameter is not supported; write a method",
  (node) =>
    ts.isReturnStatement(node) &&
    node.expression &&
    ts.findAncestor(node, ts.isFunctionLike)?.kind === Kind.Constructor &&
    'a constructor cannot return a value; write a static method for that',
];

export function checkSubset(node: ts.Node, refusals: Refusals): void {
  for (const rule of RULES) {
    const message = rule(node);
    if (message) refusals.addFlaw(node.getSourceFile(), node.getStart(), message);
  }
  // A type is judged where a value has it.
  if (!ts.isTypeNode(node) && !ts.isInterfaceDeclaration(node))
    node.forEachChild((child) => checkSubset(child, refusals));
}
