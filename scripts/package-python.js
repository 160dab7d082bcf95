// npm run package:python: compiles the main entry with jsii and builds a wheel in build/python/.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const manifest = require('../package.json');

const root = path.join(__dirname, '..');
const stage = path.join(root, 'build/jsii');
const copy = (part) => fs.cpSync(path.join(root, part), path.join(stage, part), { recursive: true });

// jsii refuses a peer that is no jsii module, and writes into the folder that it compiles, so it gets a copy.
for (const folder of [stage, path.join(root, 'build/python')]) fs.rmSync(folder, { recursive: true, force: true });
['lib', 'schema', 'tsconfig.json', 'README.md', 'LICENSE'].forEach(copy);
for (const [folder, { inBundle, dev }] of Object.entries(require('../package-lock.json').packages))
  if (inBundle && !dev) copy(folder);

const peers = ['aws-cdk-lib', 'constructs'];
const staged = {
  ...manifest,
  // jsii requires a repository, and the project is not hosted anywhere yet.
  repository: manifest.repository ?? { type: 'git', url: '.' },
  files: [...manifest.files, '.jsii'],
  scripts: undefined,
  bin: undefined,
  devDependencies: undefined,
  peerDependenciesMeta: undefined,
  peerDependencies: Object.fromEntries(peers.map((name) => [name, manifest.peerDependencies[name]])),
  jsii: {
    outdir: '..',
    tsconfig: 'tsconfig.json',
    validateTsconfig: 'minimal',
    targets: { python: { distName: 'cdk-cfn-include', module: 'cdk_cfn_include' } },
  },
};
fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify(staged, undefined, 2));

const env = { ...process.env, JSII_SILENCE_WARNING_END_OF_LIFE_NODE_VERSION: '1' };
for (const [tool, ...args] of [
  ['jsii', '--no-fix-peer-dependencies'],
  ['jsii-pacmak', '--targets', 'python', '--no-npmignore'],
]) {
  execFileSync(process.execPath, [path.join(root, 'node_modules', tool, 'bin', tool), ...args], {
    cwd: stage,
    stdio: 'inherit',
    env,
  });
}
