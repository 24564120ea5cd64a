/* How TypeScript finds files. No tsconfig.json, package.json or node_modules near a program has any say. */
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import ts from 'typescript';
import { readSource } from './source-text';

export const LIBC_NAME = 'zeos-galaxian/libc';

export const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts'],
  types: [],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  allowImportingTsExtensions: true,
  allowNonTsExtensions: true,
  noEmit: true,
};

/** The name by which TypeScript knows a file: one for each file, whatever links lead to it. */
export function canonicalPath(path: string): string {
  return (existsSync(path) ? realpathSync(path) : resolve(path)).replaceAll(sep, '/');
}

/** The package's `lib` folder of sources, wherever in the package this code runs from. */
const SOURCES = canonicalPath(join(require.resolve('zeos-galaxian/package.json'), '../lib'));
const STANDARD_LIBRARY = canonicalPath(dirname(ts.getDefaultLibFilePath(OPTIONS)));

/** The files of libc that hold what the compiler itself calls. */
export const RUNTIME_FILES = ['index', 'arrays', 'text', 'roots'].map((name) => `${SOURCES}/libc/${name}.ts`);
/** Not on disk. It declares all that the machine has of Node. */
export const CONSOLE_FILE = `${STANDARD_LIBRARY}/console.d.ts`;

const isStandard = (path: string): boolean => path.startsWith(`${STANDARD_LIBRARY}/`);
const isOurs = (path: string): boolean =>
  ['libc', 'abi'].some((part) => path.startsWith(`${SOURCES}/${part}/`));

/** Whether TypeScript's own library declares `node`, as it does `Math` and `Array`. */
export const isBuiltIn = (node: ts.Node): boolean => isStandard(node.getSourceFile().fileName);
export const isInLibc = (node: ts.Node): boolean => isOurs(node.getSourceFile().fileName);
export const isIntrinsic = (node: ts.Node): boolean =>
  node.getSourceFile().fileName === `${SOURCES}/libc/intrinsics.ts`;

/** Parsing these takes far longer than compiling a program, and they do not change. */
const parsedLibraries = new Map<string, ts.SourceFile>();

type ParseOptions = ts.ScriptTarget | ts.CreateSourceFileOptions;

export const exportsAllOfLibc = (node: ts.Node): boolean =>
  ts.isExportDeclaration(node) &&
  !node.exportClause &&
  node.moduleSpecifier?.getText().slice(1, -1) === LIBC_NAME;

function parse(path: string, text: string, options: ParseOptions): ts.SourceFile {
  const file = ts.createSourceFile(path, text, options, !isStandard(path), ts.ScriptKind.TS);
  const star = file.statements.slice(0, -1).find(exportsAllOfLibc);
  if (star === undefined) return file;
  // Of two `export *` with one name, the first counts. libc's goes last, so that it can gain names and break nothing.
  const blank = star.getText().replace(/./g, ';');
  const moved = `${text.slice(0, star.getStart())}${blank}${text.slice(star.end)}\n${star.getText()}`;
  return ts.createSourceFile(path, moved, options, true, ts.ScriptKind.TS);
}

function sourceFileAt(path: string, options: ParseOptions): ts.SourceFile | undefined {
  if (path === CONSOLE_FILE)
    return parse(path, 'declare var console: { log(...values: unknown[]): void };', options);
  if (!ts.sys.fileExists(path)) return undefined;
  if (!isStandard(path) && !isOurs(path)) return parse(path, readSource(path), options);
  const file = parsedLibraries.get(path) ?? parse(path, readSource(path), options);
  parsedLibraries.set(path, file);
  return file;
}

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** The file that `importer` means by `specifier`. The entry file counts even if it is not on disk. */
export function resolveImport(specifier: string, importer: string, entry: string): string | undefined {
  if (specifier === LIBC_NAME) return `${SOURCES}/libc/index.ts`;
  if (!isRelative(specifier)) return undefined;
  const path = resolve(dirname(importer), specifier);
  return [`${path.replace(/\.[jt]s$/, '')}.ts`, join(path, 'index.ts')]
    .map(canonicalPath)
    .find((candidate) => candidate === entry || ts.sys.fileExists(candidate));
}

export function createHost(entry: string, entryText: string): ts.CompilerHost {
  return {
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getSourceFile: (path, options) =>
      path === entry ? parse(path, entryText, options) : sourceFileAt(path, options),
    getDefaultLibFileName: () => `${STANDARD_LIBRARY}/lib.es2023.d.ts`,
    getCurrentDirectory: () => dirname(entry),
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
    fileExists: () => false,
    readFile: () => undefined,
    writeFile: () => undefined,
    resolveModuleNameLiterals: (specifiers, importer) =>
      specifiers.map(({ text }) => {
        const resolvedFileName = resolveImport(text, importer, entry);
        if (resolvedFileName === undefined) return { resolvedModule: undefined };
        return { resolvedModule: { resolvedFileName, extension: ts.Extension.Ts } };
      }),
  };
}
