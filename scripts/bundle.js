// Puts the two entries of the package into one file, since finding and compiling some 150 modules would take an app
// longer than including a template. The command, and this project's own checks, use the single files in dist/.
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const LIB = path.join(__dirname, '../lib');
const DIST = path.join(__dirname, '../dist');

/** As deep as dist/loading/, whose place tells the package where its schemas are. */
const BUNDLE = path.join(DIST, 'bundle/index.js');

/** The package's own modules that `loadModule` is asked for. They must share the bundle's classes and state. */
const LOADED_LATE = [
  'testing/index',
  ...fs.readdirSync(path.join(LIB, 'l2')).map((file) => `l2/${path.parse(file).name}`),
];

function loadFromBundle({ path: file }) {
  const source = fs.readFileSync(file, 'utf8');
  if (!source.includes('return require(name);')) throw new Error(`${file} no longer loads modules as expected`);
  const cases = LOADED_LATE.map((name) => `if (name === '../${name}') return require('../${name}');\n`);
  return { contents: source.replace('return require(name);', `${cases.join('')}$&`), loader: 'ts' };
}

/** Each name is assigned by itself, which is how Node finds it for an `import`. */
function writeEntry(file, part) {
  const target = path.join(DIST, file);
  const from = `./${path.relative(path.dirname(target), BUNDLE).replaceAll('\\', '/')}`;
  const names = Object.keys(require(BUNDLE)[part]());
  const lines = [
    `'use strict';`,
    `const bundled = require('${from}').${part}();`,
    `Object.defineProperty(exports, '__esModule', { value: true });`,
    ...names.map((name) => `exports.${name} = bundled.${name};`),
  ];
  fs.writeFileSync(target, `${lines.join('\n')}\n`);
}

async function bundle() {
  await esbuild.build({
    stdin: {
      contents: "exports.main = () => require('./index'); exports.testing = () => require('./testing/index');",
      resolveDir: LIB,
    },
    outfile: BUNDLE,
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    logLevel: 'warning',
    plugins: [{ name: 'load-module', setup: (build) => build.onLoad({ filter: /load-module\.ts$/ }, loadFromBundle) }],
  });
  writeEntry('index.js', 'main');
  writeEntry('testing/index.js', 'testing');
}

void bundle();
