import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of lib, and the others that it may import. */
const LAYERS = {
  abi: [],
  machine: ['abi'],
  kernel: ['abi', 'machine'],
  libc: ['abi'],
  compiler: ['abi'],
  terminal: ['abi', 'machine', 'kernel'],
  cli: ['abi', 'machine', 'kernel', 'libc', 'compiler', 'terminal'],
};

/** These use no package, no Node API and no wall clock, so that a run is exactly repeatable. */
const SEALED = ['abi', 'machine', 'kernel', 'libc'];

const forbidImports = (files, ...patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

function layerRules([layer, allowed]) {
  const others = [...Object.keys(LAYERS), 'games', 'bin'].filter(
    (name) => name !== layer && !allowed.includes(name),
  );
  const message = `lib/${layer} may import: ${allowed.join(', ') || 'nothing'}.`;
  const patterns = [{ regex: `^(\\.\\./)+(lib/)?(${others.join('|')})(/|$)`, message }];
  if (SEALED.includes(layer)) patterns.push({ regex: '^[^.]', message });
  return forbidImports(`lib/${layer}/**`, ...patterns);
}

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  { files: ['__tests__/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['bin/**', 'lib/**', 'games/**'],
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines-per-function': ['error', { max: 50, skipComments: true }],
    },
  },
  // These load the compiler, the terminal and chalk only when they are needed.
  {
    files: ['lib/index.ts', 'lib/cli/**', 'lib/terminal/session.ts'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  Object.entries(LAYERS).map(layerRules),
  forbidImports('games/**', {
    regex: '^(?!zeos-galaxian/libc$)([^.]|.*/(lib|bin|dist)/)',
    message: 'A user program may import only zeos-galaxian/libc and its own files.',
  }),
  forbidImports('bin/**', { regex: '^(?!\\.\\./lib/cli/)', message: 'bin may import only lib/cli.' }),
  {
    files: SEALED.map((layer) => `lib/${layer}/**`),
    rules: {
      'no-restricted-globals': [
        'error',
        ...['Buffer', 'Date', 'console', 'performance', 'process', 'require'],
        ...['setImmediate', 'setInterval', 'setTimeout'],
      ],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
);
