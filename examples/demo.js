// npm run demo: includes a template, edits it, makes a grant, synthesizes it and shows what changed.
process.env.CDK_VALIDATION = 'false';
const path = require('node:path');
const { App, RemovalPolicy, Stack, Tags } = require('aws-cdk-lib');
const { CfnInclude } = require('..');
const { assertUnchanged } = require('../dist/testing');

const root = path.join(__dirname, '..');
const templateFile = path.relative('.', path.join(root, 'test-templates/shop/shop.yaml'));
const app = new App({ outdir: path.join(root, 'cdk.out') });
const stack = new Stack(app, 'Shop');
const template = new CfnInclude(stack, 'Template', { templateFile });

assertUnchanged(stack, templateFile);
console.log(`Included ${Object.keys(template.resources).length} resources from ${templateFile}.`);
console.log('Untouched, the stack synthesizes to the same template.\n');

template.getResource('Bucket').bucketName = 'renamed';
Tags.of(template.getResource('Bucket')).add('cost-centre', '4100');
template.getResource('Orders').applyRemovalPolicy(RemovalPolicy.RETAIN);
template.getBucket('Bucket').grantRead(template.getRole('WorkerRole'));

console.log('After renaming and tagging the bucket, retaining a queue, and letting the role read the bucket:');
try {
  assertUnchanged(stack, templateFile);
  process.exitCode = 1;
} catch (error) {
  if (error.code !== 'ERR_ASSERTION') throw error;
  app.synth();
  console.log(`${error.message}\n\nThe result is in cdk.out/${stack.templateFile}.`);
}
