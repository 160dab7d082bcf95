const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const typescript = require('typescript-eslint');

const node = Object.fromEntries(
  ['require', 'module', 'process', 'console', '__dirname', '__filename', 'Buffer', 'performance'].map((name) => [
    name,
    'readonly',
  ]),
);

module.exports = defineConfig(
  { ignores: ['dist/', 'build/', 'schema/compiled/', 'coverage/', 'test-templates/', '**/cdk.out/'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: node } },
  {
    files: ['lib/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // The first stages know nothing of the CDK.
    files: ['lib/{parse,model,diagnostics}/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: ['aws-cdk-lib*', 'constructs', '../decode/*', '../emit/*', '../assets/*'] },
      ],
    },
  },
  {
    // Tests reach into synthesized templates, which have no types.
    files: ['test/**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
);
