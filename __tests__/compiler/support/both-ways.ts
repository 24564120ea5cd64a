import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { format } from 'node:util';
import ts from 'typescript';
import { boot } from '../../../lib';
import { compile } from '../../../lib/compiler';
import * as libc from '../../../lib/libc';

export const IMPORTS = "import { print, printNumber } from 'zeos-galaxian/libc';\n";

/** Calls `use` with a new folder that holds `files`, and removes it afterwards. */
export function inFolder(files, use) {
  const folder = mkdtempSync(join(tmpdir(), 'zeos compiler '));
  try {
    for (const [name, content] of Object.entries<string | Uint8Array>(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const compileFiles = (files) => inFolder(files, (folder) => compile(join(folder, 'main.ts')));

export function runElf(elf) {
  const system = boot(elf);
  system.run(10);
  return system;
}

export function outputOnMachine(files) {
  const { output, deaths, ended } = runElf(compileFiles(files));
  return output + deaths.map(({ message }) => message).join() + (ended ? '' : 'still running');
}

/** What the program prints when tsc turns it into JavaScript and Node runs that. */
export function outputUnderNode(files) {
  let output = '';
  const print = (value) => void (output += value);
  const console = { log: (...values) => print(`${format(...values)}\n`) };
  const modules = new Map<string, object>([['zeos-galaxian/libc', { ...libc, print, printNumber: print }]]);
  const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.CommonJS };
  const load = (name) => {
    if (modules.has(name)) return modules.get(name);
    const exports = {};
    modules.set(name, exports);
    const require = (specifier) => {
      const path = posix.join(posix.dirname(name), specifier).replace(/\.[jt]s$/, '');
      return load([`${path}.ts`, `${path}/index.ts`].find((each) => each in files) ?? specifier);
    };
    const { outputText } = ts.transpileModule(files[name], { compilerOptions });
    new Function('exports', 'require', 'console', `{${outputText}\n}`)(exports, require, console);
    return exports;
  };
  (load('main.ts') as { main?(): void }).main?.();
  return output;
}
