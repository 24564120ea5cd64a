import { isAbsolute, relative } from 'node:path';
import type ts from 'typescript';
import { CompileError } from './compile-error';

/** A file's name as messages give it: relative if it lies below the current folder. */
export function displayName(fileName: string): string {
  const path = relative('.', fileName);
  return path === '' || path.startsWith('..') || isAbsolute(path) ? fileName : path;
}

/** One cause that a program cannot be compiled. If it `mayFollow` from another, it is shown only if none other is. */
export class Refusal extends CompileError {
  constructor(
    readonly file: ts.SourceFile,
    readonly position: number,
    message: string,
    readonly mayFollow = false,
  ) {
    const { line, character } = file.getLineAndCharacterOfPosition(position);
    super(`${displayName(file.fileName)}:${line + 1}:${character + 1}: ${message}`);
  }
}

/** Gives up on a construct. `message` gives the cause, and then what to write instead. */
export function refuse(node: ts.Node, message: string, { mayFollow = false } = {}): never {
  throw new Refusal(node.getSourceFile(), node.getStart(), message, mayFollow);
}

const LONGEST_QUOTE = 40;

/** A node's source, short enough for a message. */
export function quote(node: ts.Node): string {
  const text = node.getText();
  return `'${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text}'`;
}
