// Compiles the package with jsii, and generates the code for one language.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const manifest = require('../../package.json');
const { packages } = require('../../package-lock.json');

const ROOT = path.join(__dirname, '../..');
const PEERS = ['aws-cdk-lib', 'constructs'];

function run(folder, command, ...args) {
  execFileSync(command, args, { cwd: folder, stdio: 'inherit' });
}

/** The folders of a package and of all that it depends on, as the lock file has them. */
function foldersOf(name, from = '') {
  const folder = [`${from}/node_modules/${name}`, `node_modules/${name}`].find((each) => each in packages);
  return [folder, ...Object.keys(packages[folder].dependencies ?? {}).flatMap((inner) => foldersOf(inner, folder))];
}

/**
 * Returns the folder of the generated code, `build/<language>`. `pinned` has versions to build with in place of the lock
 * file's. Those of the peers become the least that the result asks for.
 */
function generate(language, target, { readme, pinned = {} }) {
  // jsii refuses a peer that is no jsii module, and writes into the folder that it compiles, so it gets a copy.
  const [tools, output] = [`jsii-${language}`, language].map((name) => path.join(ROOT, 'build', name));
  const stage = path.join(tools, 'package');
  for (const folder of [tools, output]) fs.rmSync(folder, { recursive: true, force: true });
  const copy = (part, as = part) => fs.cpSync(path.join(ROOT, part), path.join(stage, as), { recursive: true });
  for (const part of [
    'lib',
    'schema',
    'tsconfig.json',
    'LICENSE',
    ...Object.keys(manifest.dependencies).flatMap((name) => foldersOf(name)),
  ])
    copy(part);
  copy(readme, 'README.md');

  const leastOf = (name) => (name in pinned ? `^${pinned[name]}` : manifest.peerDependencies[name]);
  const staged = {
    ...manifest,
    // jsii requires a repository, and the project is not hosted anywhere yet.
    repository: manifest.repository ?? { type: 'git', url: '.' },
    files: [...manifest.files, '.jsii'],
    scripts: undefined,
    devDependencies: undefined,
    peerDependenciesMeta: undefined,
    peerDependencies: Object.fromEntries(PEERS.map((name) => [name, leastOf(name)])),
    jsii: { outdir: '../..', tsconfig: 'tsconfig.json', validateTsconfig: 'minimal', targets: { [language]: target } },
  };
  fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify(staged, undefined, 2));
  fs.writeFileSync(path.join(tools, 'package.json'), JSON.stringify({ private: true, dependencies: pinned }));
  if (Object.keys(pinned).length > 0) run(tools, 'npm', 'install', '--ignore-scripts', '--legacy-peer-deps');

  const commandOf = (tool) =>
    path.join(path.dirname(createRequire(`${stage}/`).resolve(`${tool}/package.json`)), 'bin', tool);
  run(stage, process.execPath, commandOf('jsii'), '--no-fix-peer-dependencies');
  run(stage, process.execPath, path.join(ROOT, 'scripts/copy-helpers.js'));
  // Python runs the command straight from the archive, with no npm to make it executable.
  for (const file of Object.values(manifest.bin)) fs.chmodSync(path.join(stage, file), 0o755);
  run(stage, process.execPath, commandOf('jsii-pacmak'), '--targets', language, '--no-npmignore', '--code-only');
  return output;
}

module.exports = { generate, run };
