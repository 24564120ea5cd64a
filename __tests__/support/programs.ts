import { boot } from '../../lib';
import { compile } from '../../lib/compiler';

export function compileSource(source) {
  return compile('program.ts', { source });
}

/** Compiles and boots a program, and runs it until it ends or `seconds` have passed. */
export function runSource(source, { seconds = 10, ...options } = {}) {
  const system = boot(compileSource(source), options);
  system.run(seconds);
  return system;
}
