// Follows the manual as a new user would: node test/external/ejected-in-new-app.js
// In an app from `cdk init`, it runs each page's `eject` commands, makes each class as the command says, and has the real
// `cdk synth --strict` compile and synthesize them. Each stack must come to the template that it was ejected from.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { readTemplate } = require('./conformance/reference/read-template');
const { differencesBeyondSpelling, withoutBookkeeping } = require('./conformance/reference/respellings');

const ROOT = path.join(__dirname, '../..');
const SHOP = path.join(ROOT, 'test-templates/shop/shop.yaml');
const ENVIRONMENTS = { Anywhere: '{}', Placed: "{ env: { account: '111111111111', region: 'eu-west-1' } }" };

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'new-app-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

/** The CLI must neither look for credentials nor call out. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(AWS|CDK)_/.test(name))),
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_CONFIG_FILE: os.devNull,
  AWS_SHARED_CREDENTIALS_FILE: os.devNull,
  CDK_DISABLE_CLI_TELEMETRY: 'true',
  CDK_DISABLE_VERSION_CHECK: 'true',
  CDK_HOME: scratch,
};

function run(cwd, script, args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [path.join(ROOT, script), ...args], {
    cwd,
    env,
    encoding: 'utf8',
  });
  assert.equal(status, 0, `${args.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

const cdk = (cwd, ...args) => run(cwd, 'node_modules/aws-cdk/bin/cdk', [...args, '--no-notices', '--no-lookups']);

function newApp() {
  const folder = path.join(fs.mkdtempSync(path.join(scratch, 'page-')), 'app');
  fs.mkdirSync(folder);
  cdk(folder, 'init', 'app', '--language', 'typescript', '--generate-only');
  fs.mkdirSync(path.join(folder, 'node_modules'));
  for (const name of fs.readdirSync(path.join(ROOT, 'node_modules')))
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), path.join(folder, 'node_modules', name));
  fs.symlinkSync(ROOT, path.join(folder, 'node_modules/cdk-cfn-include'));
  fs.writeFileSync(path.join(folder, 'shop.yaml'), fs.readFileSync(SHOP));
  // The app's compiler has settings of its own, so it gets the helpers that this template doesn't need too.
  fs.cpSync(path.join(ROOT, 'dist/eject/helpers'), path.join(folder, 'lib'), { recursive: true });
  return folder;
}

/** Runs a command, and gives the lines that make its class in a stack for each environment. */
function eject(folder, args, index) {
  const said = run(folder, 'dist/cli/bin.js', args);
  const [, file] = /^Wrote (\S+)\.ts:/m.exec(said);
  const [, className, scope] = /^Next: make `new (\w+)\((app|this),/m.exec(said);
  const stacks = Object.entries(ENVIRONMENTS).map(([name, props]) =>
    scope === 'app'
      ? `new Ejected${index}(app, '${name}${index}', ${props});`
      : `{ const stack = new cdk.Stack(app, '${name}${index}', ${props});
  new Ejected${index}(stack, '${className}', { template: new CfnInclude(stack, 'Template', { templateFile: 'shop.yaml' }) }); }`,
  );
  return [`import { ${className} as Ejected${index} } from '../${file}';`, ...stacks];
}

for (const page of ['README.md', 'docs/eject.md']) {
  const folder = newApp();
  const text = fs.readFileSync(path.join(ROOT, page), 'utf8');
  const commands = [...text.matchAll(/^npx cdk-cfn-include (eject [^#\n]*)/gm)].map(([, args]) =>
    args.trim().split(' '),
  );
  assert.ok(commands.some((args) => args.includes('--cut')) && commands.some((args) => args.includes('--l2')));
  const lines = [
    "import * as cdk from 'aws-cdk-lib';",
    "import { CfnInclude } from 'cdk-cfn-include';",
    'const app = new cdk.App();',
    ...commands.flatMap((args, index) => eject(folder, args, index)),
  ];
  fs.writeFileSync(path.join(folder, 'bin/app.ts'), lines.join('\n'));
  cdk(folder, 'synth', '--strict', '--quiet');

  const source = readTemplate(SHOP);
  for (const [index, args] of commands.entries()) {
    for (const name of Object.keys(ENVIRONMENTS)) {
      const output = JSON.parse(fs.readFileSync(path.join(folder, `cdk.out/${name}${index}.template.json`), 'utf8'));
      assert.ok(output.Resources.CDKMetadata && output.Resources.Orders.Metadata['aws:cdk:path']);
      const l2s = args.includes('--l2') ? Object.keys(source.Resources) : [];
      assert.deepEqual(differencesBeyondSpelling(source, withoutBookkeeping(output, source), l2s), []);
    }
  }
  console.log(`${page}: the code of ${commands.length} commands passes cdk synth --strict, and comes to the template`);
}
