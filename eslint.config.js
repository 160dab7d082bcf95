const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const regexp = require('eslint-plugin-regexp');
const typescript = require('typescript-eslint');
const layout = require('./scripts/layout-rule');

const node = Object.fromEntries(
  [
    'require',
    'module',
    'process',
    'console',
    '__dirname',
    '__filename',
    'Buffer',
    'performance',
    'fetch',
    'structuredClone',
    'URLSearchParams',
  ].map((name) => [name, 'readonly']),
);

module.exports = defineConfig(
  { ignores: ['dist/', 'build/', 'schema/compiled/', 'coverage/', 'corpus/', 'test-templates/', '**/cdk.out/'] },
  // These must stay just as the command writes them.
  { ignores: ['examples/**/*.generated.ts'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: node } },
  {
    files: ['lib/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { project: { rules: { layout } }, regexp },
    rules: {
      'project/layout': 'error',
      // A pattern's time must grow no faster than the text that it is tried on.
      'regexp/no-super-linear-backtracking': ['error', { report: 'potential' }],
      'regexp/no-super-linear-move': ['error', { report: 'potential' }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // Tests reach into synthesized templates, which have no types.
    files: ['test/**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  {
    // An example's own tsconfig.json finds the package's types in dist/.
    files: ['examples/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
);
