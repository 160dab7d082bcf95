// Users run the bundle. This runs on it each suite that includes templates through the package's two entries alone.
const fs = require('node:fs');
const path = require('node:path');
const base = require('./jest.config');

/** Modules that suites use only to make their input or their expected values. They keep no state of an include. */
const HELPERS = [
  'cdk/classes/casing',
  'cdk/internals/elements',
  'cli/common/find-templates',
  'cli/generate/to-yaml',
  'template/data/data',
  'template/diagnostics/codes',
];

/** `support/eject` reaches into `lib/` for its suites. */
function isPublic(file) {
  const text = fs.readFileSync(path.join(__dirname, 'test', file), 'utf8');
  const modules = [...text.matchAll(/from '(?:\.\.\/)+lib\/([^']+)'/g)].map(([, name]) => name);
  return modules.every((name) => name === 'testing' || HELPERS.includes(name)) && !text.includes("support/eject'");
}

// These run the build already, in processes of their own.
const RUNS_BUILD = /^(cli|scripts)[\\/]|\b(bundled-app|layout|manual|real-cdk)\.test/;

module.exports = {
  ...base,
  // Users also run the `cdk` CLI, so the harness gives apps its defaults.
  globals: { CLI_DEFAULTS: true },
  testMatch: fs
    .readdirSync(path.join(__dirname, 'test'), { recursive: true })
    .filter((file) => file.endsWith('.test.ts') && isPublic(file) && !RUNS_BUILD.test(file))
    .map((file) => `<rootDir>/test/${file.replaceAll(path.sep, '/')}`),
  moduleNameMapper: { '^(?:\\.\\./)+lib(/testing)?$': '<rootDir>/dist$1/index.js' },
};
