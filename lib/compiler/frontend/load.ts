/* The first stage: parse a program and hold it to `tsc --strict`. */
import ts from 'typescript';
import {
  canonicalPath,
  CONSOLE_FILE,
  createHost,
  exportsAllOfLibc,
  isBuiltIn,
  isInLibc,
  isRelative,
  LIBC_NAME,
  OPTIONS,
  resolveImport,
  RUNTIME_FILES,
} from './host';
import { importsOf, inRunningOrder } from './module-order';
import { Refusals } from './refusals';
import { readSource } from './source-text';
import { checkSubset } from './subset';
import { survey, Survey } from './survey';
import { nameOf } from './syntax';

export interface CheckedProgram extends Survey {
  readonly checker: ts.TypeChecker;
  readonly entry: ts.SourceFile;
  /** The user's modules in the order in which they start, so with the entry last. */
  readonly modules: ts.SourceFile[];
  /** libc's functions, by name. */
  readonly runtime: Map<string, ts.FunctionDeclaration>;
  readonly refusals: Refusals;
}

/** What to say where tsc would suggest installing the types of Node or the browser. */
const HOST_NAME_ERRORS = [2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593];
const HOST_ADVICE = `The machine has neither Node nor a browser; import print, sleep and the system calls from '${LIBC_NAME}'.`;
const NAME_CLASH = 2308;

export function loadProgram(path: string, source?: string): CheckedProgram {
  const entryPath = canonicalPath(path);
  const host = createHost(entryPath, source ?? readSource(path));
  const program = ts.createProgram([entryPath, CONSOLE_FILE, ...RUNTIME_FILES], OPTIONS, host);
  const checker = program.getTypeChecker();
  const refusals = new Refusals(checker);
  const files = program.getSourceFiles().filter((file) => !isBuiltIn(file) && !isInLibc(file));
  const importedFile = (specifier: ts.StringLiteral): ts.SourceFile | undefined => {
    const found = resolveImport(specifier.text, specifier.getSourceFile().fileName, entryPath);
    return found === undefined ? undefined : program.getSourceFile(found);
  };

  // Past a syntax error or a missing module, whatever else is found may be untrue.
  for (const file of files) addErrors(refusals, file, program.getSyntacticDiagnostics(file).slice(0, 1));
  refusals.throwIfAny();
  for (const { specifier } of files.flatMap(importsOf)) {
    if (importedFile(specifier) === undefined)
      refusals.addFlaw(specifier.getSourceFile(), specifier.getStart(), importAdvice(specifier.text));
  }
  refusals.throwIfAny();

  const entry = program.getSourceFile(entryPath) as ts.SourceFile;
  const modules = inRunningOrder(entry, checker, (specifier) => importedFile(specifier) as ts.SourceFile);
  for (const file of files) addSilencedErrors(refusals, file);
  for (const file of modules) checkSubset(file, refusals);
  for (const file of files) addErrors(refusals, file, program.getSemanticDiagnostics(file));
  const functions = RUNTIME_FILES.flatMap(
    (name) => program.getSourceFile(name)?.statements.filter(ts.isFunctionDeclaration) ?? [],
  );
  const runtime = new Map(functions.map((each) => [nameOf(each), each]));
  return { checker, entry, modules, runtime, refusals, ...survey(modules, checker) };
}

function importAdvice(specifier: string): string {
  return isRelative(specifier)
    ? `cannot find '${specifier}'; give the path of a .ts file, relative to this one`
    : `cannot import '${specifier}'; import only '${LIBC_NAME}' and your own files, as in './name'`;
}

function addErrors(refusals: Refusals, file: ts.SourceFile, diagnostics: readonly ts.Diagnostic[]): void {
  for (const { category, code, messageText, start = 0 } of diagnostics) {
    const isLibcClash =
      code === NAME_CLASH &&
      file.statements.some((each) => exportsAllOfLibc(each) && each.getStart() === start);
    if (category !== ts.DiagnosticCategory.Error || isLibcClash) continue;
    const text = ts.flattenDiagnosticMessageText(messageText, '\n');
    const isHostName =
      HOST_NAME_ERRORS.includes(code) ||
      /^Cannot find name '(set(Timeout|Interval)|prompt|alert)'/.test(text);
    const message = isHostName ? text.replace(/(?<=\.)( Do you need.*)?$/s, ` ${HOST_ADVICE}`) : text;
    refusals.addFlaw(file, start, `${message} (TS${code})`);
  }
}

/** Later stages rely on what tsc has checked. */
function addSilencedErrors(refusals: Refusals, file: ts.SourceFile): void {
  for (const found of file.text.matchAll(/(?<=(?:\/\/|\*)[ \t]*)@ts-(?:ignore|nocheck|expect-error)/gi))
    refusals.addFlaw(file, found.index, `${found[0]} hides type errors; remove it and mend what tsc reports`);
}
