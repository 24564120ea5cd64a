import { isAbsolute, relative } from 'node:path';
import type ts from 'typescript';
import { CompileError } from './compile-error';

/** A file's name as messages give it: relative if it lies below the current folder. */
export function displayName(fileName: string): string {
  const path = relative('.', fileName);
  return path === '' || path.startsWith('..') || isAbsolute(path) ? fileName : path;
}

export function refuseAt(file: ts.SourceFile, position: number, message: string): never {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  throw new CompileError(`${displayName(file.fileName)}:${line + 1}:${character + 1}: ${message}`);
}

/** Stops the compilation. `message` gives the cause, and then what to write instead. */
export function refuse(node: ts.Node, message: string): never {
  return refuseAt(node.getSourceFile(), node.getStart(), message);
}

const LONGEST_QUOTE = 40;

/** A node's source, short enough for a message. */
export function quote(node: ts.Node): string {
  const text = node.getText();
  return `'${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text}'`;
}
