import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of lib, and the others that it may import. All may import abi. */
const LAYERS = {
  abi: [],
  elf: [],
  machine: [],
  target: ['elf', 'machine'],
  kernel: ['target', 'elf', 'machine'],
  course: ['target', 'elf', 'machine'],
  debugger: ['target', 'elf', 'machine'],
  check: ['target', 'machine'],
  terminal: ['target', 'machine'],
  inspector: ['terminal', 'debugger', 'target', 'elf', 'machine'],
  host: ['machine'],
  compiler: [],
  libc: [],
};

/** The same within lib/kernel. These folders import none of the files at its top, which tie them together. */
const KERNEL_LAYERS = {
  support: [],
  mm: ['support'],
  drivers: ['support'],
  loader: ['mm', 'support'],
  sched: ['mm', 'support'],
  shm: ['mm', 'support'],
};

/** These use no package, no Node API and no wall clock, so that a run is exactly repeatable. */
const SEALED = ['abi', 'elf', 'machine', 'target', 'kernel', 'libc'];

const forbidImports = (files, ...patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

function layerPatterns(layer) {
  const allowed = ['abi', ...LAYERS[layer]];
  const others = [...Object.keys(LAYERS), 'cli', 'games', 'bin'].filter(
    (name) => name !== layer && !allowed.includes(name),
  );
  const message = `lib/${layer} may import: ${allowed.join(', ')}.`;
  const patterns = [{ regex: `^(\\.\\./)+(lib/)?(${others.join('|')})(/|$)`, message }];
  return SEALED.includes(layer) ? [...patterns, { regex: '^[^.]', message }] : patterns;
}

const kernelRules = ([folder, allowed]) =>
  forbidImports(`lib/kernel/${folder}/**`, ...layerPatterns('kernel'), {
    regex: `^\\.\\./(?!(${['\\.\\.', ...allowed].join('|')})/)`,
    message: `Within the kernel, ${folder} may import: ${allowed.join(', ') || 'nothing'}.`,
  });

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
  Object.keys(LAYERS).map((layer) => forbidImports(`lib/${layer}/**`, ...layerPatterns(layer))),
  Object.entries(KERNEL_LAYERS).map(kernelRules),
  forbidImports('games/**', {
    regex: '^(?!zeos-galaxian/libc$)([^.]|.*/(lib|bin|dist)/)',
    message: 'A user program may import only zeos-galaxian/libc and its own files.',
  }),
  forbidImports('bin/**', {
    regex: '^(?!\\.\\./lib(/cli/|$))\\.\\./',
    message: 'Of lib, bin may import only cli and the library API.',
  }),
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
