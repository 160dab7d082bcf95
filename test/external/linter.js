// The CDK's own linter as an oracle: what code does to a template may add no finding to those that it has untouched.
process.env.CDK_VALIDATION = 'false';
process.env.JSII_DEPRECATED = 'quiet';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const cdk = require('aws-cdk-lib');
const { CfnInclude } = require('../..');

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'linted-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** Synthesizes an app in which `build` makes the stack `Home`. */
function synthesizedApp(build, context) {
  const app = new cdk.App({
    outdir: fs.mkdtempSync(path.join(scratch, 'out-')),
    analyticsReporting: false,
    treeMetadata: false,
    context,
  });
  const stack = build(app);
  const { directory } = app.synth();
  const files = fs
    .readdirSync(directory)
    .filter((name) => name.endsWith('.template.json'))
    .map((name) => path.join(directory, name));
  return { files, home: JSON.parse(fs.readFileSync(path.join(directory, stack.templateFile), 'utf8')) };
}

/** Includes a file, or what the props name, in the stack `Home`, lets `act` work on it, and synthesizes. */
function synthesized(source, act = () => {}, { env, context } = {}) {
  let template;
  const output = synthesizedApp((app) => {
    const stack = new cdk.Stack(app, 'Home', { env });
    const props = typeof source === 'string' ? { templateFile: source } : source;
    template = new CfnInclude(stack, 'Template', { ...props, allowCyclicalReferences: true });
    act(template, stack, app);
    return stack;
  }, context);
  return { ...output, template };
}

/** The findings of each run, as a map from what identifies one to its text. The linter starts once for all of them. */
function lint(runs) {
  const stackTemplates = runs
    .flatMap(({ files }) => files)
    .map((templatePath) => ({ templatePath, stackConstructPath: 'Stack' }));
  const byFile = new Map(stackTemplates.map(({ templatePath }) => [templatePath, []]));
  for (const { ruleName, description, violatingResources } of new cdk.CloudFormationValidatePlugin().validate({
    stackTemplates,
  }).violations) {
    for (const { templatePath, resourceLogicalId = '', locations } of violatingResources) {
      const identity = [path.basename(templatePath), ruleName, resourceLogicalId, ...locations].join(' ');
      byFile.get(templatePath).push([identity, `${identity}: ${description}`]);
    }
  }
  return new Map(runs.map((run) => [run, new Map(run.files.flatMap((file) => byFile.get(file)))]));
}

/** Prints the trials whose `after` has a finding that their `before` lacks, or that have `faults` of their own. */
function judge(title, trials, isExplained = () => false) {
  const findings = lint([...new Set(trials.flatMap(({ before, after }) => [before, after]))]);
  const failed = trials.filter(({ name, before, after, faults = [] }) => {
    const added = [...findings.get(after)]
      .filter(([identity, text]) => !findings.get(before).has(identity) && !isExplained(text, after))
      .map(([, text]) => text);
    if (added.length + faults.length > 0) console.log([name, ...faults, ...added].join('\n  '));
    return added.length + faults.length > 0;
  });
  console.log(`${title}: ${trials.length - failed.length} passed, ${failed.length} failed`);
  if (failed.length > 0 || trials.length === 0) process.exitCode = 1;
}

module.exports = { judge, synthesized, synthesizedApp };
