// Builds on each L2 that `eject --l2` writes: node test/external/corpus-lifted.js [folder] [every nth template]
// Each template is ejected whole, and with every other resource cut out. The code runs under the `cdk` CLI's defaults
// and the recommended feature flags, in a stack that has an account and a region. It must pass the assertions, bring no new warning of the include's, and
// take the later calls. The table has how many of each type are L2s when the template is ejected whole.
process.env.CDK_VALIDATION = 'false';
process.env.JSII_DEPRECATED = 'quiet';
const assert = require('node:assert/strict');
const { Stack } = require('aws-cdk-lib');
const { CfnInclude } = require('../../dist/cfn-include');
const { findTemplates } = require('../../dist/cli/common/find-templates');
const { treeOf } = require('../../dist/compare/synthesized-tree');
const { usersApps, withScratchApp } = require('../../dist/standalone/apps');
const { assertEquivalent, assertNoReplacements } = require('../../dist/testing');
const { corpusFolder } = require('../../scripts/corpus-folder');
const { buildOn } = require('../support/later-calls');
const { copyOf, ejected } = require('./ejected');

const [, usersApp] = usersApps();
const figures = { resources: 0, whole: 0, cut: 0, updated: 0, types: new Map() };

/** `build` gives the construct that has the code, and `use` gets that before its app is synthesized. */
function synthesized(build, use = () => undefined) {
  return withScratchApp((app, props) => {
    const scope = build(app, props);
    const result = use(scope);
    app.synth();
    return { result, scope, template: treeOf(Stack.of(scope)).template };
  }, usersApp);
}

function takesLaterCalls(build, before = synthesized(build)) {
  const after = synthesized(build, buildOn);
  after.result.check(before.template, after.template);
  return after.result.count;
}

function checkWhole(file) {
  const { plan, Ejected, translations, flaggedRespellings } = ejected(file, { layer: 'L2' });
  const build = (app, props) => new Ejected(app, 'Stack', props);
  synthesized(build, (stack) => {
    assertEquivalent(stack, file);
    // The assertion can't know what a macro makes of a respelling.
    if (plan.transforms.unseen.every(({ name }) => name === 'AWS::Include'))
      assert.deepEqual([...assertNoReplacements(stack, file)], []);
  });
  figures.resources += plan.template.elements.Resources.size;
  figures.whole += takesLaterCalls(build);
  figures.updated += new Set(
    flaggedRespellings.filter(({ kind }) => kind === 'policy').map(({ path: [, name] }) => name),
  ).size;
  for (const { entry, hindrance } of translations[0].candidates) {
    const [all, l2s] = figures.types.get(entry.node.Type) ?? [0, 0];
    figures.types.set(entry.node.Type, [all + 1, l2s + Number(hindrance === undefined)]);
  }
}

function checkCut(file) {
  const templateFile = copyOf(file);
  const { Ejected, diagnostics } = ejected(templateFile, { choose: (_, index) => index % 2 === 0, layer: 'L2' });
  const build = (app, props) => {
    const stack = new Stack(app, 'Stack', props);
    return new Ejected(stack, 'Ejected', {
      template: new CfnInclude(stack, 'Template', { templateFile, allowCyclicalReferences: true }),
    });
  };
  const before = synthesized(build);
  const codes = Stack.of(before.scope)
    .node.findChild('Template')
    .diagnostics.map(({ code }) => code);
  assert.deepEqual(
    codes.filter((code) => !diagnostics.some((known) => known.code === code)),
    [],
  );
  figures.cut += takesLaterCalls(build, before);
}

const files = findTemplates(process.argv[2] ?? corpusFolder()).filter(
  (_, index) => index % Number(process.argv[3] ?? 1) === 0,
);
for (const file of files) {
  for (const check of [checkWhole, checkCut]) {
    try {
      check(file);
    } catch (error) {
      console.log(`${file} (${check.name})\n  ${error.message.slice(0, 600)}`);
      process.exitCode = 1;
    }
  }
}
for (const [type, [all, l2s]] of [...figures.types].sort(([, [left]], [, [right]]) => right - left))
  console.log(`${type}: ${l2s} of ${all} (${Math.round((100 * l2s) / all)}%)`);
console.log(
  `${files.length} templates, ${figures.resources} resources: ${figures.whole} L2s took the later calls, and ${figures.cut} beside an include; ${figures.updated} are updated in place.`,
);
