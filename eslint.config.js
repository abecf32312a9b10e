import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

import layout from './test/lint/layout.mjs';

/** Imports go one way: app → coordinator, worker → shared. */
function layer(name, forbidden, more = []) {
  const patterns = forbidden.map((other) => ({
    regex: `^(\\.\\./)+${other}/`,
    message: `${name}/ must not import ${other}/.`,
  }));
  return {
    files: [`${name}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: [...patterns, ...more] }] },
  };
}

const noInputOutput = {
  regex: '^node:(fs|net|http|child_process|worker_threads)',
  message: 'shared/ is pure code.',
};

const unportable = 'Its last bit differs between Node versions. Use shared/numerics/elementary.ts.';
const unportableMath =
  'exp expm1 log log1p log2 log10 pow cbrt hypot sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh';

export default defineConfig(
  { ignores: ['dist/', 'runs/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{app,coordinator,deploy,shared,worker}/**/*.ts'],
    ignores: ['worker/assembly/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    // The AssemblyScript compiler checks the kernel's types, and tests need none.
    files: ['worker/assembly/**/*.ts', 'test/**/*.ts', '*.ts'],
    extends: [typescript.configs.recommended],
  },
  {
    files: ['{app,coordinator,shared,worker}/**/*.ts'],
    plugins: { layout },
    rules: { 'layout/no-cycle': 'error' },
  },
  {
    files: ['{app,coordinator,shared}/*.ts'],
    ignores: ['app/index.ts'],
    rules: { 'layout/no-loose-file': 'error' },
  },
  layer('shared', ['app', 'coordinator', 'worker'], [noInputOutput]),
  layer('coordinator', ['app', 'worker']),
  layer('worker', ['app', 'coordinator']),
  {
    files: ['{coordinator,shared,worker}/**/*.ts'],
    ignores: ['worker/assembly/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...unportableMath
          .split(' ')
          .map((property) => ({ object: 'Math', property, message: unportable })),
      ],
      'no-restricted-syntax': [
        'error',
        { selector: 'BinaryExpression[operator="**"]', message: unportable },
      ],
    },
  },
);
