// Writes schema/compiled/: what would otherwise be worked out each time that an app starts.
const fs = require('node:fs');
const path = require('node:path');
const Ajv = require('ajv');
const standaloneCode = require('ajv/dist/standalone');

const folder = path.join(__dirname, '../schema/compiled');
fs.mkdirSync(folder, { recursive: true });

function compile(name, allErrors) {
  const options = { allErrors, strict: false, messages: false, unicode: false, logger: false, code: { source: true } };
  const ajv = new Ajv(options);
  return standaloneCode(ajv, ajv.compile(require(`../schema/${name}.schema.json`)));
}

for (const name of ['template', 'parameters-file']) {
  fs.writeFileSync(path.join(folder, `${name}.js`), compile(name, true));
  // Most of the time and of the code is for the details of errors, so a twin without them tells first if there is any.
  const quick = compile(name, false)
    .replace(/\{instancePath:instancePath\+[^;]*?,parentData:[^;]*?,rootData\}/g, '{}')
    .replace(/errors = \[\{instancePath[^;]*\}\];/g, 'errors = [{}];');
  fs.writeFileSync(path.join(folder, `${name}.quick.js`), quick);
}

// With this list, the table itself is loaded only for a resource that is in it.
const { resources } = require('../schema/late-typed-properties.json');
fs.writeFileSync(path.join(folder, 'late-typed-types.json'), JSON.stringify(Object.keys(resources)));
