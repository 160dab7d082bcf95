// npm run package:go: builds a Go module in build/go/cdkcfninclude/.
const fs = require('node:fs');
const path = require('node:path');
const { generate, run } = require('./stage');

/** The module's path is only a name until the project is hosted, so it uses a domain that is reserved for examples. */
const target = { moduleName: 'example.com/cdk-cfn-include', packageName: 'cdkcfninclude' };
const folder = path.join(generate('go', target, { readme: 'docs/java-and-go.md' }), target.packageName);

// pacmak asks for the exact versions that npm has, and Go's releases may lag behind those.
const CDK = 'v2.277.0';
const file = path.join(folder, 'go.mod');
const lines = fs
  .readFileSync(file, 'utf8')
  .split('\n')
  .filter((line) => !line.includes('// indirect'));
fs.writeFileSync(file, lines.join('\n').replace(/(?<=\/awscdk\/v2 )\S+/, CDK));
run(folder, 'go', 'mod', 'tidy');
run(folder, 'go', 'build', './...');
