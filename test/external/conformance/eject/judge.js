// Synthesizes ejected code in a bare app and in the apps that users have, and holds each result to the source.
const fs = require('node:fs');
const path = require('node:path');
const { App, CfnResource, DefaultStackSynthesizer, Resource, Stack } = require('aws-cdk-lib');
const { CURRENTLY_RECOMMENDED_FLAGS } = require('aws-cdk-lib/cx-api');
const { CfnInclude } = require('../../../..');
const { differencesBeyondSpelling, withoutBookkeeping } = require('../reference/respellings');
const { loadCode } = require('./load-code');

const COMMENTS_AND_STRINGS = /\/\/.*|`(?:\\.|[^`\\])*`|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"/g;
const OVERRIDES = /\.add(Property)?(Deletion)?Override\(/g;
const SHOULD_HAVE_L1 = /^AWS::(?!Serverless|CloudFormation::CustomResource|CDK)/;

const CLI_DEFAULTS = {
  'aws:cdk:enable-path-metadata': true,
  'aws:cdk:enable-asset-metadata': true,
  'aws:cdk:version-reporting': true,
};
const USERS_CONTEXT = { ...CURRENTLY_RECOMMENDED_FLAGS, ...CLI_DEFAULTS };

/** The region is not the one that the package's own proof has. */
const APPS = [
  { context: {}, isBare: true },
  { context: USERS_CONTEXT },
  { context: USERS_CONTEXT, env: { account: '222222222222', region: 'us-east-1' } },
];

/** The construct that has the code: a stack, or after a cut a construct beside the include. */
function construct(Ejected, app, { templateFile, cutNames }, { env, isBare }) {
  const props = { env, synthesizer: new DefaultStackSynthesizer({ generateBootstrapVersionRule: !isBare }) };
  if (!cutNames) return new Ejected(app, 'Stack', props);
  const stack = new Stack(app, 'Stack', props);
  return new Ejected(stack, 'Ejected', { template: new CfnInclude(stack, 'Template', { templateFile }) });
}

function synthesized(Ejected, ejection, settings) {
  const outdir = path.join(path.dirname(ejection.codeFile), 'cdk.out');
  const app = new App({ outdir, context: settings.context });
  const scope = construct(Ejected, app, ejection, settings);
  const stack = Stack.of(scope);
  app.synth();
  const resources = scope.node.findAll().filter((each) => CfnResource.isCfnResource(each));
  return {
    output: JSON.parse(fs.readFileSync(path.join(outdir, stack.templateFile), 'utf8')),
    resources,
    l2Names: resources
      .filter(({ node }) => Resource.isResource(node.scope))
      .map((each) => stack.resolve(each.logicalId)),
  };
}

function faultsOf({ output, resources, l2Names }, { source, cutNames = [] }) {
  const isShort = resources.length < cutNames.length;
  return [
    ...(isShort ? [`the code has ${resources.length} of the ${cutNames.length} resources that were named`] : []),
    ...differencesBeyondSpelling(source, withoutBookkeeping(output, source), l2Names),
  ];
}

const lacksL1 = (resource) => resource.constructor === CfnResource && SHOULD_HAVE_L1.test(resource.cfnResourceType);

/** Takes what `runCommand` gives. The counts are for docs/figures.md. */
function judge(ejection) {
  const code = fs.readFileSync(ejection.codeFile, 'utf8');
  const syntax = code.replace(COMMENTS_AND_STRINGS, '');
  if (/\bas (any|unknown)\b/.test(syntax) || /^\s*\/\/ *@ts-/m.test(code))
    return { faults: ['the code evades the compiler'] };

  const { Ejected } = loadCode(ejection.codeFile, { mayUsePackage: ejection.cutNames !== undefined });
  const runs = APPS.map((settings) => synthesized(Ejected, ejection, settings));
  const [{ resources, l2Names }] = runs;
  return {
    faults: runs.flatMap((run) => faultsOf(run, ejection)),
    counts: {
      resources: resources.length,
      l2s: l2Names.length,
      untyped: resources.filter(lacksL1).length,
      overrides: syntax.match(OVERRIDES)?.length ?? 0,
    },
  };
}

module.exports = { judge };
