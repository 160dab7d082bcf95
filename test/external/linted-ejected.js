// In an app from `cdk init` the CDK's linter can stop synthesis, and the proof has no time for it. So ejected code may add no
// finding to those of the include: node test/external/linted-ejected.js [folder] [every nth template]
const { judge, synthesized, synthesizedApp } = require('./linter');
const { findTemplates } = require('../../dist/cli/common/find-templates');
const { usersApps } = require('../../dist/standalone/apps');
const { corpusFolder } = require('../../scripts/corpus-folder');
const { ejected } = require('./ejected');

const [, settings] = usersApps();
const context = { ...settings.context, '@aws-cdk/core:annotationsInValidationReport': false };
const files = findTemplates(process.argv[2] ?? corpusFolder()).filter(
  (_, index) => index % Number(process.argv[3] ?? 1) === 0,
);

const trials = files.map((file) => {
  const { Ejected } = ejected(file, { layer: 'L2' });
  return {
    name: file,
    before: synthesized(file, undefined, { env: settings.env, context }),
    after: synthesizedApp((app) => new Ejected(app, 'Home', { env: settings.env }), context),
  };
});
judge('ejected code', trials);
