// Stores what later builds are held to: node scripts/release/record.js <built checkout of the release> <new folder>
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { cliWithStacks } = require('../../test/support/fake-cloudformation');
const { apiReport } = require('./api-report');
const { recordEjections } = require('./ejections');
const { exportNames } = require('./export-names');
const { generatedIds } = require('./generated-ids');
const { fixtures, logicalIds } = require('./logical-ids');
const { renewedIds } = require('./renewed-ids');

const [release, folder] = process.argv.slice(2).map((each) => path.resolve(each));
const load = createRequire(path.join(release, 'package.json'));
const cliIn =
  (cwd) =>
  (...args) =>
    execFileSync(process.execPath, [path.join(release, 'dist/cli/bin.js'), ...args], { cwd });
const cli = cliIn(folder);
const writeJson = (file, value) =>
  fs.writeFileSync(path.join(folder, file), `${JSON.stringify(value, undefined, 2)}\n`);

/** An app is to run against later builds, not against the one that it brings along. */
const dropOwnBuild = (app) => fs.rmSync(path.join(folder, app, 'vendor'), { recursive: true });

/** The app for a deployed stack with a child, and with each setting that the app restates. */
async function recordTakeover() {
  const child = "{Type: 'AWS::CloudFormation::Stack', Properties: {TemplateURL: 'https://example.com/network.json'}}";
  const stacks = {
    'shop-live': {
      template: `Resources:\n  Orders: {Type: 'AWS::SQS::Queue', Properties: {DelaySeconds: '5'}}\n  Network: ${child}\n`,
      children: { Network: 'network' },
      description: `<EnableTerminationProtection>true</EnableTerminationProtection>
        <Tags><member><Key>team</Key><Value>checkout</Value></member></Tags>
        <NotificationARNs><member>arn:aws:sns:eu-west-1:111111111111:events</member></NotificationARNs>`,
    },
    network: { template: '{"Resources": {"News": {"Type": "AWS::SNS::Topic"}}}\n' },
  };
  const args = ['init', '--from-stack', 'shop-live', 'takeover'];
  const { status, stderr } = await cliWithStacks(stacks, args, folder, { env: { HOME: os.tmpdir() }, root: release });
  if (status !== 0) throw new Error(stderr);
  dropOwnBuild('takeover');
}

fs.mkdirSync(folder, { recursive: true });
fs.writeFileSync(path.join(folder, 'api.txt'), `${apiReport(release).join('\n')}\n`);

fs.cpSync(path.join(release, 'test-templates/shop'), path.join(folder, 'types'), { recursive: true });
cli('types', 'types/shop.yaml', '--out', 'types/lib/shop.ts');
cli('init', 'types/shop.yaml', 'init', '--stack-name', 'shop');
dropOwnBuild('init');
cli('init', 'types/shop.yaml', 'init-eject', '--stack-name', 'shop', '--eject', '--l2');
dropOwnBuild('init-eject');
recordEjections(release, path.join(folder, 'eject'), cliIn(path.join(folder, 'eject')));

const outdir = fs.mkdtempSync(path.join(os.tmpdir(), 'release-'));
const [cdk, { CfnInclude }] = [load('aws-cdk-lib'), load('cdk-cfn-include')];
const ids = Object.entries(fixtures()).map(([name, props]) => [name, logicalIds(cdk, CfnInclude, props, outdir)]);
writeJson('logical-ids.json', Object.fromEntries(ids));
writeJson('export-names.json', exportNames(cdk, CfnInclude, outdir));
writeJson('generated-ids.json', generatedIds(cdk, CfnInclude, outdir));
writeJson('renewed-ids.json', renewedIds(cdk, CfnInclude, outdir));
writeJson('cdk-version.json', load('aws-cdk-lib/package.json').version);
fs.rmSync(outdir, { recursive: true });
void recordTakeover();
