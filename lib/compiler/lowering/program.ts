/* The second stage: from a checked program to routines. Start-up runs each module, calls `main` and exits. */
import { basename } from 'node:path';
import ts from 'typescript';
import type { Platform } from '../../abi/platform';
import { Syscall } from '../../abi/syscalls';
import type { CheckedProgram } from '../frontend/load';
import { originOf } from '../frontend/names';
import {
  findAll,
  functionOf,
  isStaticMember,
  methodsOf,
  parametersOf,
  type Callable,
} from '../frontend/syntax';
import { NOTHING, ONE, repeat, sequence, ZERO } from '../ir/build';
import { isNothing, type Node, type Program, type Routine } from '../ir/nodes';
import { refuse } from '../refuse';
import { describeProgram, sourceOf } from './debug-info';
import { declare } from './declarations';
import { enumValue } from './expressions/access';
import { lowerRoutine, RoutineScope } from './functions';
import type { Scope } from './scope';
import { Unit } from './unit';

const call = (routine: Routine): Node => ({ kind: 'call', routine, args: [] });

function moduleStatement(scope: Scope, node: ts.Statement): Node {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isFunctionDeclaration(node))
    return NOTHING;
  if (ts.isEnumDeclaration(node)) {
    node.members.forEach((member) => enumValue(scope, member));
    return scope.unit.markInitialised(node);
  }
  if (!ts.isClassDeclaration(node)) return scope.statement(node);
  const staticFields = node.members.filter(ts.isPropertyDeclaration).filter(isStaticMember);
  return sequence(
    scope.unit.markInitialised(node),
    staticFields.map((field) => scope.attempt(field, () => declare(scope, field))),
  );
}

/** A module's own code becomes a routine with its file's name, if it has any. */
function startModule(unit: Unit, file: ts.SourceFile): Node {
  const scope = new RoutineScope(unit);
  const body = sequence(
    file.statements.map((each) => scope.attempt(each, () => moduleStatement(scope, each))),
  );
  return isNothing(body)
    ? NOTHING
    : call({ name: basename(file.fileName), parameters: [], body, source: sourceOf(scope, file) });
}

/** A file that exports no `main` is a script. */
function findMain({ checker, entry }: CheckedProgram): Callable | undefined {
  const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(entry) as ts.Symbol);
  const symbol = exports.find(({ name }) => name === 'main');
  const declaration = symbol && originOf(symbol, checker).declarations?.at(-1);
  if (declaration === undefined) {
    const [name, ...uses] = findAll(entry, ts.isIdentifier).filter(({ text }) => text === 'main');
    if (name && uses.length === 0 && functionOf(name.parent))
      refuse(name, 'nothing calls main; export it, or add main()');
    return undefined;
  }
  const main =
    functionOf(declaration) ?? refuse(declaration, 'main must be a function; write export function main()');
  const [parameter] = parametersOf(main);
  return parameter ? refuse(parameter, 'main gets no arguments; write export function main(): void') : main;
}

function callablesIn(file: ts.SourceFile): Callable[] {
  return file.statements.flatMap((node): Callable[] => {
    if (ts.isClassDeclaration(node)) return [node, ...methodsOf(node)];
    if (ts.isFunctionDeclaration(node)) return node.body ? [node] : [];
    return ts.isVariableStatement(node)
      ? node.declarationList.declarations.flatMap((each) => functionOf(each) ?? [])
      : [];
  });
}

export function lowerProgram(program: CheckedProgram, platform: Platform): Program {
  const { modules, entry, refusals } = program;

  const skip = (): undefined => undefined;
  const main = refusals.attempt(entry.endOfFileToken, () => findMain(program), skip);
  const unit: Unit = new Unit(program, platform, (request) =>
    refusals.attempt(request.callable, () => lowerRoutine(unit, request), skip),
  );
  const starts = modules.map((file) => startModule(unit, file));
  const exit: Node = { kind: 'systemCall', number: Syscall.exit, args: [ZERO] };
  // A student's `exit` may be missing, or may come back.
  const body = sequence(
    starts,
    main ? call(unit.routine(main, 0)) : NOTHING,
    repeat(ONE, platform.calls.exit ? exit : NOTHING),
  );
  unit.lowerRequests();

  // The linker drops these, but a mistake should show when it is written, and not when it is first called.
  for (const callable of modules.flatMap(callablesIn)) {
    if (!unit.isRequested(callable)) unit.routine(callable, parametersOf(callable).length);
  }
  unit.lowerRequests();
  refusals.throwIfAny();
  unit.strings.finish();
  return describeProgram(unit, { name: '_start', parameters: [], body });
}
