/* The first stage: parse a program and hold it to `tsc --strict`. */
import ts from 'typescript';
import { refuse, refuseAt } from '../refuse';
import {
  canonicalPath,
  createHost,
  isBuiltIn,
  isInLibc,
  isRelative,
  LIBC_NAME,
  OPTIONS,
  resolveImport,
} from './host';
import { importsOf, inRunningOrder } from './module-order';
import { readSource } from './source-text';
import { checkSubset } from './subset';
import { survey, Survey } from './survey';

export interface CheckedProgram extends Survey {
  readonly checker: ts.TypeChecker;
  readonly entry: ts.SourceFile;
  /** The user's modules in the order in which they start, so with the entry last. */
  readonly modules: ts.SourceFile[];
}

/** What to say where tsc would suggest installing the types of Node or the browser. */
const HOST_NAME_ERRORS = [2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593];
const HOST_ADVICE = `The machine has neither Node nor a browser; import print and the system calls from '${LIBC_NAME}'.`;

export function loadProgram(path: string, source?: string): CheckedProgram {
  const entryPath = canonicalPath(path);
  const program = ts.createProgram([entryPath], OPTIONS, createHost(entryPath, source ?? readSource(path)));
  const files = program.getSourceFiles().filter((file) => !isBuiltIn(file) && !isInLibc(file));
  const importedFile = (specifier: ts.StringLiteral): ts.SourceFile => {
    const found = resolveImport(specifier.text, specifier.getSourceFile().fileName, entryPath);
    return (found !== undefined && program.getSourceFile(found)) || refuseImport(specifier);
  };

  for (const file of files) refuseFirst(file, program.getSyntacticDiagnostics(file));
  for (const file of files) {
    importsOf(file).forEach(({ specifier }) => importedFile(specifier));
    refuseSilencedErrors(file);
  }
  for (const file of files) refuseFirst(file, program.getSemanticDiagnostics(file));

  const checker = program.getTypeChecker();
  const entry = program.getSourceFile(entryPath) as ts.SourceFile;
  const modules = inRunningOrder(entry, checker, importedFile);
  modules.forEach(checkSubset);
  return { checker, entry, modules, ...survey(modules, checker) };
}

function refuseImport(specifier: ts.StringLiteral): never {
  return refuse(
    specifier,
    isRelative(specifier.text)
      ? `cannot find '${specifier.text}'; give the path of a .ts file, relative to this one`
      : `cannot import '${specifier.text}'; import only '${LIBC_NAME}' and your own files, as in './name'`,
  );
}

function refuseFirst(file: ts.SourceFile, diagnostics: readonly ts.Diagnostic[]): void {
  const error = diagnostics.find(({ category }) => category === ts.DiagnosticCategory.Error);
  if (error === undefined) return;
  const text = ts.flattenDiagnosticMessageText(error.messageText, '\n');
  const message = HOST_NAME_ERRORS.includes(error.code) ? text.replace(/Do you need.*/s, HOST_ADVICE) : text;
  refuseAt(file, error.start ?? 0, `${message} (TS${error.code})`);
}

/** Later stages rely on what tsc has checked. */
function refuseSilencedErrors(file: ts.SourceFile): void {
  const found = /(?<=(?:\/\/|\*)[ \t]*)@ts-(?:ignore|nocheck|expect-error)/i.exec(file.text);
  if (found)
    refuseAt(file, found.index, `${found[0]} hides type errors; remove it and mend what tsc reports`);
}
