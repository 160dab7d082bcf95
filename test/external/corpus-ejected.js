// Holds ejected code to what the proof doesn't try: node test/external/corpus-ejected.js [folder] [every nth template]
// A whole stack must pass assertNoReplacements. Two cuts must give what the uncut file gives, in either order, when the
// include renames its elements or replaces its parameters, and must bring no new warning.
process.env.CDK_VALIDATION = 'false';
process.env.JSII_DEPRECATED = 'quiet';
const assert = require('node:assert/strict');
const { Stack } = require('aws-cdk-lib');
const { CfnInclude } = require('../../dist/cfn-include');
const { findTemplates } = require('../../dist/cli/common/find-templates');
const { compareAllowingRespellings } = require('../../dist/compare/respellings');
const { treeOf } = require('../../dist/compare/synthesized-tree');
const { withScratchApp } = require('../../dist/standalone/apps');
const { assertNoReplacements } = require('../../dist/testing/assert-no-replacements');
const { corpusFolder } = require('../../scripts/corpus-folder');
const { copyOf, ejected } = require('./ejected');

function included(props, classes = []) {
  return withScratchApp((app, stackProps) => {
    const stack = new Stack(app, 'Stack', stackProps);
    const template = new CfnInclude(stack, 'Template', { ...props, allowCyclicalReferences: true });
    classes.forEach((Ejected, index) => new Ejected(stack, `Cut${index}`, { template }));
    app.synth();
    return { output: treeOf(stack).template, codes: template.diagnostics.map(({ code }) => code) };
  });
}

function checkCuts(file, { template }) {
  const copy = copyOf(file);
  const classes = [0, 1].map((third) => ejected(copy, { choose: (_, index) => index % 3 === third }).Ejected);
  const defaults = [...template.elements.Parameters.values()].map(({ name, node }) => [
    name,
    node.Default ?? undefined,
  ]);
  for (const props of [{ preserveLogicalIds: false }, { parameters: Object.fromEntries(defaults) }]) {
    const before = included({ ...props, templateFile: file });
    const after = included({ ...props, templateFile: copy }, classes.reverse());
    assert.deepEqual(compareAllowingRespellings(before.output, after.output).differences, []);
    assert.deepEqual(
      after.codes.filter((code) => !before.codes.includes(code)),
      [],
    );
  }
}

const files = findTemplates(process.argv[2] ?? corpusFolder()).filter(
  (_, index) => index % Number(process.argv[3] ?? 1) === 0,
);
let underMacros = 0;
for (const file of files) {
  try {
    const { plan, Ejected } = ejected(file);
    // The assertion can't know what a macro makes of a respelling.
    if (plan.transforms.unseen.some(({ name }) => name !== 'AWS::Include')) underMacros++;
    else
      withScratchApp((app, props) =>
        assert.deepEqual([...assertNoReplacements(new Ejected(app, 'Stack', props), file)], []),
      );
    checkCuts(file, plan);
  } catch (error) {
    console.log(`${file}\n  ${error.message.slice(0, 600)}`);
    process.exitCode = 1;
  }
}
console.log(
  `${files.length} templates were ejected whole and in two cuts; ${underMacros} have a macro, and were not asserted on.`,
);
