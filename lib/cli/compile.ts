type Compile = typeof import('../compiler').compile;

/** Loading TypeScript takes half a second, which those who only play should not pay. */
export const compileFile: Compile = (...args) =>
  (require('../compiler') as typeof import('../compiler')).compile(...args);
